// @ts-check
// The well-mixed equation of theory.py, which explains it. It is solved only well enough to draw.

import { MARGIN, membersOf, mostAllies, spreadOf, TICKS } from "./games.js";
import { dot, sum } from "./numbers.js";

const LEAST_NOISE = 0.01;
const MOST_STEPS = 60000;

/** The probability of at most `most` successes. @param {number} most @param {number} tries @param {number} p */
function binomial(most, tries, p) {
  if (most >= tries || p <= 0) return 1;
  if (p >= 1) return 0;
  let logarithm = tries * Math.log1p(-p),
    total = 0;
  for (let n = 0; n <= most; n++) {
    total += Math.exp(logarithm);
    logarithm += Math.log((((tries - n) / (n + 1)) * p) / (1 - p));
  }
  return total;
}

export class Equation {
  /**
   * @param {Settings} settings
   * @param {Game} game
   * @param {number[][]} degrees Each is a number of neighbours, and how many players have it.
   */
  constructor(settings, game, degrees) {
    this.settings = settings;
    this.players = sum(degrees.map(([, holders]) => holders));
    this.degrees = degrees.map(([degree]) => degree);
    this.weights = degrees.map(([, holders]) => holders / this.players);
    this.targeted = membersOf(game, settings.target);
    const ranks = this.degrees.map((least) =>
      dot(
        this.weights,
        this.degrees.map((degree) => Number(degree >= least)),
      ),
    );
    this.hubs = dot(
      this.weights,
      ranks.map((rank) => Number(rank <= settings.threshold + MARGIN)),
    );

    const neighbours = dot(this.weights, this.degrees),
      ownGames = Number(settings.self_play === "yes");
    const games = Math.max(1, neighbours + ownGames),
      divisor = settings.scores === "averaged" ? games : 1;
    // As the shares add up to 1, the game against oneself can be added to each payoff of a row.
    this.payoffs = game.payoffs.map((row, own) =>
      row.map((payoff) => (neighbours * payoff + ownGames * row[own]) / divisor),
    );
    this.widest = (Math.max(1, spreadOf(game)) / TICKS) * (games / divisor);
    this.scale = settings.update === "proportional" ? this.widest : 2 * Math.max(settings.noise, LEAST_NOISE);
  }

  /** What a player in the target can expect. @param {number[]} shares */
  payment(shares) {
    const { scheme, theta, threshold } = this.settings,
      members = dot(shares, this.targeted);
    if (scheme === "population") return members <= threshold + MARGIN ? theta : 0;
    if (scheme !== "neighbourhood") return scheme === "hubs" ? theta * this.hubs : 0;
    const lonely = this.degrees.map((degree) => degree && binomial(mostAllies(threshold, degree), degree, members));
    return theta * dot(this.weights, lonely);
  }

  /** Each share's relative growth in one generation, from imitation alone. @param {number[]} shares @param {number} payment */
  growth(shares, payment) {
    const fitness = this.payoffs.map((row, n) => dot(row, shares) + payment * this.targeted[n]);
    const most = this.settings.update === "proportional" ? 1 : Infinity;
    const flows = fitness.map((own) =>
      fitness.map((other) => Math.max(-most, Math.min(most, (own - other) / this.scale))),
    );
    return flows.map((row) => (1 - this.settings.mutation_rate) * dot(row, shares));
  }

  /** How fast each share changes. @param {number[]} shares */
  rates(shares) {
    const growth = this.growth(shares, this.payment(shares)),
      { mutation_rate } = this.settings;
    return shares.map((share, n) => share * growth[n] + mutation_rate * (1 / shares.length - share));
  }

  /**
   * Growth is applied as a factor, which keeps the shares between 0 and 1 however long the step.
   * @param {number[]} shares @param {number[]} growth @param {number} time
   */
  moved(shares, growth, time) {
    const kept = Math.exp((-this.settings.mutation_rate * time) / 2);
    const mutated = (/** @type {number} */ share) => kept * share + (1 - kept) / shares.length;
    const logarithms = shares.map((share, n) => Math.log(mutated(share)) + time * growth[n]);
    const grown = logarithms.map((logarithm) => Math.exp(logarithm - Math.max(...logarithms)));
    const total = sum(grown);
    return grown.map((part) => mutated(part / total));
  }

  /**
   * The shares in each of the next generations, and the cost by then.
   * @param {{ shares: number[], cost: number }} from @param {number} generations
   */
  trajectory({ shares, cost }, generations) {
    const { theta, scheme, budget } = this.settings,
      rows = [];
    const fastest = (this.widest + (scheme === "none" ? 0 : theta)) / this.scale;
    const steps = Math.ceil(Math.min(8 * fastest, MOST_STEPS / generations));
    while (rows.length < generations) {
      const paying = (/** @type {number[]} */ at) => (budget === null || cost < budget ? this.payment(at) : 0);
      for (let step = 0; step < steps; step++) {
        const midway = this.moved(shares, this.growth(shares, paying(shares)), 0.5 / steps),
          payment = paying(midway);
        shares = this.moved(shares, this.growth(midway, payment), 1 / steps);
        cost += (payment * dot(midway, this.targeted) * this.players) / steps;
      }
      rows.push({ shares, cost });
    }
    return rows;
  }
}

/** What the theory leaves out, besides who neighbours whom. @param {Settings} settings @param {number[][]} degrees */
export function leftOut({ update, noise, mutation_timing, schedule }, degrees) {
  const cases = {
    "the deterministic rule (it uses Fermi's)": update === "deterministic",
    [`noise under ${LEAST_NOISE}`]: update !== "proportional" && noise < LEAST_NOISE,
    "when mutants can be copied": mutation_timing === "immediate",
    "the order of updates": schedule === "asynchronous",
    "that some players have more games than others": degrees.length > 1,
  };
  return Object.entries(cases).flatMap(([phrase, applies]) => (applies ? [phrase] : []));
}
