// @ts-check
// What the class is told of its games, on the projector and on the phones.
import { matrices } from "../../web/lessons/payoffs.js";
import { Playback } from "../../web/lessons/playback.js";
import { RunView } from "../../web/lessons/run_view.js";
import { h } from "../../web/stage/dom.js";
import { dashboardLink } from "./results.js";

export const RULES_OF_OFFERS = [
  "You meet everyone else twice: once to propose, and once to respond.",
  "To propose, say how many points you offer. You keep the rest.",
  "To respond, say the lowest offer that you accept.",
  "If an offer is refused, both get nothing.",
];

/** @type {Record<string, (settings: Settings) => string>} */
const STORIES = {
  ultimatum: ({ high, low }) =>
    `Of a prize of 1, you offer ${high} (H) or ${low} (L), and you demand ${high} (H) or ${low} (L). If an offer is too low, both get nothing. You take both roles.`,
  trust: () =>
    "You keep 1 (N), or trust your partner with it (T), and then it is tripled. If you are trusted, you return half (R) or keep all (K). You take both roles.",
};

/** @param {Asked} asked */
export const rulesOfAMatrix = ({ runs: [{ settings }] }) =>
  [
    STORIES[settings.game]?.(settings),
    "Pick one strategy. You play it against everyone else, and earn the mean of your payoffs.",
  ].filter(Boolean);

/** @param {Asked} asked */
export const whoSees = ({ named }) =>
  named
    ? "The class will see your name beside your numbers."
    : "The class will see your choice, but not your name. Only your teacher can find out who chose what.";

/** @param {Asked} asked */
export const matrixOf = ({ runs }) => matrices(new Playback(runs));

/** The class's mix of strategies on a lattice, in the browser's own engine. @param {Asked} asked @param {Pick<Host, "charts">} host */
export function evolving({ runs, query }, host) {
  const playback = new Playback(runs, { speed: 10 }),
    { size, noise } = runs[0].settings;
  playback.withTheory = true;
  const run = new RunView(playback, ["play", "seeds", "shares", "theory"], host);
  if (!matchMedia("(prefers-reduced-motion: reduce)").matches) playback.act(() => playback.play());
  const method = h(
    "p.ua-hint",
    {},
    `The class's mix starts at random places on a ${size} × ${size} lattice. A player meets its four neighbours, `,
    `and tends to copy one who earned more (K = ${noise}). The dashed lines are for players who meet everyone, as you did. `,
    dashboardLink("Add an investor in Explore", query),
    ".",
  );
  return { run, method };
}
