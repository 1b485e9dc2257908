// @ts-check
// A challenge's plot: what each investor reached, against what it spent.
import { range } from "../engine/numbers.js";
import { svg } from "../stage/dom.js";
import { capitalised, percent } from "../stage/words.js";

/** @typedef {import("./scoring.js").Outcome} Outcome */

const [LEFT, RIGHT, TOP, BOTTOM] = [58, 408, 28, 236];

/**
 * An investor that spent nothing is drawn at the left edge.
 * @param {Challenge} challenge @param {Outcome[]} others @param {Outcome} reference @param {Outcome} [best] The student's.
 */
export function standings({ word, reach }, others, reference, best) {
  const all = [...others, reference, best ?? reference],
    powers = all.filter(({ cost }) => cost).map(({ cost }) => Math.log10(cost));
  const first = Math.floor(Math.min(...powers, 99)),
    last = Math.max(first + 1, Math.ceil(Math.max(...powers)));
  const low = Math.max(0, Math.floor(5 * Math.min(reach - 0.1, ...all.map(({ fairness }) => fairness))) / 5);
  const x = (/** @type {number} */ cost) =>
    LEFT + (RIGHT - LEFT) * Math.max(0, (Math.log10(cost) - first) / (last - first));
  const y = (/** @type {number} */ share) => BOTTOM - ((BOTTOM - TOP) * (share - low)) / (1 - low);
  /** @param {string} words @param {number} x @param {number} y @param {object} [look] */
  const text = (words, x, y, look) => svg("text", { x, y, "text-anchor": "middle", ...look }, words);
  /** @param {Outcome} outcome @param {number} r @param {string} fill */
  const dot = ({ cost, fairness }, r, fill) =>
    svg("circle", { cx: x(cost), cy: y(fairness), r, fill, stroke: "white", "stroke-width": r / 5 });
  /** @param {Outcome} outcome @param {string} name @param {string} fill @param {number} shift */
  const named = (outcome, name, fill, shift) => {
    const place = Math.min(RIGHT - 25, Math.max(LEFT + 35, x(outcome.cost)));
    return svg(
      "g",
      {},
      dot(outcome, 6, fill),
      text(name, place, y(outcome.fairness) + shift, { fill, class: "ua-named" }),
    );
  };
  const costs = range(last - first + 1).map((n) => 10 ** (first + n)),
    shares = range(5).map((n) => low + (n * (1 - low)) / 4);
  const lower = best && best.fairness < reference.fairness;
  return svg(
    "svg",
    {
      viewBox: "0 0 430 280",
      role: "img",
      "aria-label": `${capitalised(word)} against cost, for the reference and for other investors`,
    },
    svg("rect", { x: LEFT, y: TOP, width: RIGHT - LEFT, height: y(reach) - TOP, fill: "#d9f0ea" }),
    svg("path", {
      d:
        shares.map((share) => `M${LEFT} ${y(share)}H${RIGHT}`).join("") +
        costs.map((cost) => `M${x(cost)} ${TOP}V${BOTTOM}`).join(""),
      stroke: "#1b243018",
    }),
    ...shares.map((share) => text(percent(share), LEFT - 5, y(share) + 4, { "text-anchor": "end" })),
    ...costs.map((cost) => text(cost.toLocaleString("en", { notation: "compact" }), x(cost), BOTTOM + 17)),
    text("Cost (log scale)", (LEFT + RIGHT) / 2, BOTTOM + 37),
    text(capitalised(word), -(TOP + BOTTOM) / 2, 12, { transform: "rotate(-90)" }),
    ...others.map((outcome) => dot(outcome, 3, "#5b657388")),
    named(reference, "Reference", "#1b2430", !best || lower ? -11 : 20),
    best ? named(best, "Your best", "#b0447f", lower && y(best.fairness) < BOTTOM - 22 ? 20 : -11) : "",
  );
}
