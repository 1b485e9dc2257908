// @ts-check
// The games of game.py.

/** Every score is a whole number of ticks, so that what ties on paper ties here. */
export const TICKS = 2e9;
/** It lets 1 in 3 meet a threshold of 1/3. */
export const MARGIN = 1e-12;

/** The threshold as a number of neighbours. @param {number} threshold @param {number} degree */
export const mostAllies = (threshold, degree) => Math.floor((threshold + MARGIN) * degree);

/** @param {number} amount */
export const ticks = (amount) => Math.round(amount * TICKS);

/**
 * What the first mover and the other earn in one of the two roles of a built-in game.
 * @param {Settings} settings @param {string} first @param {string} other
 */
export function oneRole({ game, high, low }, first, other) {
  if (game === "trust") return first[0] === "N" ? [1, 0] : other[1] === "R" ? [1.5, 1.5] : [0, 3];
  const [offer, demand] = [first[0], other[1]].map((letter) => (letter === "H" ? high : low));
  return offer >= demand ? [1 - offer, offer] : [0, 0];
}

/** @param {Settings} settings @returns {Game} */
export function gameOf(settings) {
  const { game, temptation, sucker } = settings;
  if (game === "dilemma")
    return {
      strategies: ["C", "D"],
      payoffs: [
        [1, sucker],
        [temptation, 0],
      ],
    };
  if (game === "ultimatum" || game === "trust") {
    const strategies = game === "trust" ? ["TR", "TK", "NR", "NK"] : ["HH", "HL", "LH", "LL"];
    /** @param {string} own @param {string} other */
    const mean = (own, other) => (oneRole(settings, own, other)[0] + oneRole(settings, other, own)[1]) / 2;
    const payoffs = strategies.map((own) => strategies.map((other) => ticks(mean(own, other)) / TICKS));
    return { strategies, payoffs };
  }
  const rows = game.split(" / ").map((row) => row.split(": ")); // "Hawk: -1 4 / Dove: 0 2"
  return {
    strategies: rows.map(([name]) => decodeURIComponent(name)),
    payoffs: rows.map(([, cells]) => cells.split(" ").map(Number)),
  };
}

/** The largest payoff minus the smallest, in ticks. @param {Game} game */
export const spreadOf = ({ payoffs }) => ticks(Math.max(...payoffs.flat())) - ticks(Math.min(...payoffs.flat()));

/** For each strategy, 1 if it is in a set such as "HH+LH". @param {Game} game @param {string} set */
export const membersOf = ({ strategies }, set) => strategies.map((name) => Number(set.split("+").includes(name)));

/**
 * The probability of copying the role model, once it is chosen.
 * @param {Settings} settings
 * @param {number} lead Its score minus one's own, in ticks.
 * @param {number} spread See `spreadOf`.
 * @param {number} games Of whichever of the two plays more.
 */
export function probabilityOfCopying({ update, noise, scores }, lead, spread, games) {
  if (update === "deterministic") return lead > 0 ? 1 : 0;
  if (update === "proportional") {
    return Math.min(1, Math.max(0, lead) / Math.max(1, spread * (scores === "summed" ? games : 1)));
  }
  if (lead === 0) return 0.5;
  const odds = noise ? Math.exp(-Math.abs(lead / TICKS) / noise) : 0;
  return lead > 0 ? 1 / (1 + odds) : odds / (1 + odds);
}
