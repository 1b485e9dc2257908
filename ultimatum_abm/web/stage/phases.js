// @ts-check
// The well-mixed theory's phase portrait with a run's path on it, as points in the unit square.
// Two strategies give a curve of change against share, and three a triangle. Four need three
// dimensions, so they are projected on a square with a strategy at each corner.
import { range } from "../engine/numbers.js";
import { Equation } from "../engine/theory.js";
import { percent } from "./words.js";

const TRIANGLE = [
  [0.5, 0.93],
  [0, 0.06],
  [1, 0.06],
];
const SQUARE = [
  [1, 1],
  [1, 0],
  [0, 1],
  [0, 0],
];
/** @type {Record<string, string[]>} */
const AXES = { ultimatum: ["offers fair", "refuses unfair"], trust: ["trusts", "returns half"] };
const STEPS = 11;

/** @param {PortraitFacts} facts */
export function phasePortrait(facts) {
  const equation = new Equation(facts.settings, facts.game, facts.degrees);
  const drawn = (facts.game.strategies.length === 2 ? againstShare : field)(facts, equation);
  const omissions = facts.leftOut.length ? ` The theory leaves out ${facts.leftOut.join(" and ")}.` : "";
  return { ...drawn, caveat: (drawn.caveat + omissions).trim() };
}

/** @param {PortraitFacts} facts @param {Equation} equation */
function againstShare({ game, path, generations }, equation) {
  const rates = range(101).map((n) => equation.rates([n / 100, 1 - n / 100])[0]);
  const changes = path.map((_, n) => {
    const at = Math.min(n, path.length - 2);
    return at < 0 ? 0 : (path[at + 1][0] - path[at][0]) / (generations[at + 1] - generations[at]);
  });
  const top = 1.1 * Math.max(0.01, ...changes.map(Math.abs)),
    peak = 1.1 * Math.max(...rates.map(Math.abs)) + 1e-9;
  const moving = range(10)
    .map((n) => 10 * n + 5)
    .filter((n) => Math.abs(rates[n]) > 1e-12);
  return {
    outline: [
      [0, 0],
      [1, 0],
      [1, 1],
      [0, 1],
      [0, 0],
      [0, 0.5],
      [1, 0.5],
      [0, 0.5],
    ],
    corners: [
      [1, 0.5],
      [0, 0.5],
    ],
    axes: [`share of ${game.strategies[0]}, 0% to 100%`, `its change per generation, up to ±${percent(top, 1)}`],
    arrows: moving.map((n) => [n / 100, 0.5, Math.sign(rates[n]), 0]),
    theory: rates.map((rate, n) => [n / 100, 0.5 + rate / peak / 2]),
    path: path.map(([share], n) => [share, 0.5 + changes[n] / top / 2]),
    caveat: "The dashed curve is scaled to fit, because the theory has a different time scale.",
  };
}

/**
 * An arrow is x, y and a step of length up to 1, which grows with the speed.
 * @param {PortraitFacts} facts @param {Equation} equation
 */
function field({ settings, game: { strategies }, path, theory }, equation) {
  const square = strategies.length === 4,
    corners = square ? SQUARE : TRIANGLE;
  const projected = (/** @type {number[]} */ shares) =>
    [0, 1].map((axis) => shares.reduce((sum, share, n) => sum + share * corners[n][axis], 0));
  const steps = range(STEPS).map((n) => (n + 0.5) / STEPS);
  const mixes = steps.flatMap((y) =>
    steps.flatMap((x) =>
      square ? [[x * y, x * (1 - y), (1 - x) * y, (1 - x) * (1 - y)]] : x + y < 0.99 ? [[x, y, 1 - x - y]] : [],
    ),
  );
  const moves = mixes.map((shares) => projected(equation.rates(shares)));
  const speeds = moves.map((move) => Math.hypot(...move)),
    fastest = Math.max(...speeds);
  const arrows = mixes.map((shares, n) => [
    ...projected(shares),
    ...moves[n].map((part) => part / Math.sqrt(speeds[n] * fastest)),
  ]);
  const axes = AXES[settings.game] ?? strategies.slice(1, 3).map((other) => `plays ${strategies[0]} or ${other}`);
  return {
    outline: square ? [0, 1, 3, 2].map((n) => corners[n]) : corners,
    corners,
    axes: axes.map((axis) => (square ? `share that ${axis}` : "")),
    arrows: arrows.filter((_, n) => speeds[n] > 1e-9),
    theory: theory.map(projected),
    path: path.map(projected),
    caveat: square ? "The arrows assume that the two shares are independent, so a path may cross them." : "",
  };
}
