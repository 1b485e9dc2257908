// @ts-check
// The built-in rules of agents.py, investor.py and model.py, on arrays. Scores are in ticks.
import { gameOf, MARGIN, membersOf, probabilityOfCopying, spreadOf, TICKS, ticks } from "./games.js";
import { degreeOf, neighboursOf } from "./networks.js";
import { dot, mean, round } from "./numbers.js";
import { PURPOSES, Stream, uniform } from "./random.js";
import { startingStrategies } from "./starts.js";

/** One generation's games: what each player earns, and what it is paid. */
export class Games {
  /** @param {Settings} settings @param {Network} network @param {Uint8Array} strategies */
  constructor(settings, network, strategies) {
    const { players, offsets, targets } = network;
    this.network = network;
    this.payoffs = gameOf(settings).payoffs.map((row) => Float64Array.from(row, ticks));
    this.ownGames = settings.self_play === "yes" ? 1 : 0;
    this.averaged = settings.scores === "averaged";
    this.theta = ticks(settings.theta);
    /** @type {Uint8Array} */
    this.paid = new Uint8Array(players);
    this.earned = new Float64Array(players);
    for (let player = 0; player < players; player++) {
      const row = this.payoffs[strategies[player]];
      let earned = this.ownGames * row[strategies[player]];
      for (let at = offsets[player]; at < offsets[player + 1]; at++) earned += row[strategies[targets[at]]];
      this.earned[player] = earned;
    }
  }

  /** How many games a player has. @param {number} player */
  count(player) {
    return degreeOf(this.network, player) + this.ownGames;
  }

  /** @param {number} player */
  score(player) {
    const earned = this.earned[player],
      games = this.averaged ? this.count(player) : 0;
    return (games ? Math.floor((2 * earned + games) / (2 * games)) : earned) + this.paid[player] * this.theta;
  }

  /**
   * A player has changed strategy. It and its neighbours play again, and its payment lapses.
   * @param {number} player @param {number} before @param {Uint8Array} strategies
   */
  replay(player, before, strategies) {
    const now = strategies[player];
    this.paid[player] = 0;
    this.earned[player] = this.ownGames * this.payoffs[now][now];
    for (const other of neighboursOf(this.network, player)) {
      const theirs = this.payoffs[strategies[other]];
      this.earned[player] += this.payoffs[now][strategies[other]];
      this.earned[other] += theirs[now] - theirs[before];
    }
  }
}

/**
 * What the investor compares with its threshold: for a player, a count and what that is out of.
 * @param {Settings} settings @param {Network} network @param {Uint8Array} strategies
 * @returns {(player: number) => number[]}
 */
export function watching(settings, network, strategies) {
  const { players, offsets, targets } = network,
    inTarget = membersOf(gameOf(settings), settings.target);
  if (settings.scheme === "population") {
    const members = strategies.reduce((count, strategy) => count + inTarget[strategy], 0);
    return () => [members, players];
  }
  if (settings.scheme === "hubs") {
    const atLeast = new Int32Array(players + 1); // how many players have so many neighbours
    for (let player = 0; player < players; player++) atLeast[degreeOf(network, player)]++;
    for (let degree = players; degree > 0; degree--) atLeast[degree - 1] += atLeast[degree];
    return (player) => [atLeast[degreeOf(network, player)], players];
  }
  return (player) => {
    let allies = 0;
    for (let at = offsets[player]; at < offsets[player + 1]; at++) allies += inTarget[strategies[targets[at]]];
    return [allies, degreeOf(network, player)];
  };
}

export class Model {
  /** @param {Settings} settings @param {Network} network @param {bigint} seed */
  constructor(settings, network, seed) {
    /** They may be replaced between generations. */
    this.settings = settings;
    this.network = network;
    this.seed = seed;
    /** @type {Uint8Array} */
    this.strategies = startingStrategies(settings.start, gameOf(settings).strategies, network, seed);
    this.generation = 0;
    this.spent = 0n;
    /** @type {HistoryRow[]} */
    this.history = [];
    this.record();
  }

  /** Whether the rule `stop` has ended the run. */
  get settled() {
    const { stop, update, mutation_rate } = this.settings,
      { shares, fairness } = this.history[this.generation];
    if (stop === "fixation") return this.generation > 0 && shares.includes(1);
    return stop === "auto" && update === "deterministic" && !mutation_rate && fairness === 1;
  }

  get running() {
    return this.generation < this.settings.generations && !this.settled;
  }

  /** One generation: play, invest, update. Returns who was paid. */
  step() {
    const games = new Games(this.settings, this.network, this.strategies),
      { paid, bill } = this.invest();
    games.paid = paid.slice();
    this.spent += bill;
    this.generation++;
    this.update(games);
    this.record();
    return paid;
  }

  /** Whom the investor would pay now: all that its scheme chooses, or nobody if they cost too much. */
  invest() {
    const { settings, network, strategies } = this,
      paid = new Uint8Array(network.players);
    if (settings.scheme === "none") return { paid, bill: 0n };
    const inTarget = membersOf(gameOf(settings), settings.target),
      watched = watching(settings, network, strategies);
    let payments = 0;
    for (let player = 0; player < network.players; player++) {
      if (!inTarget[strategies[player]]) continue;
      const share = watched(player);
      paid[player] = share[1] && share[0] / share[1] <= settings.threshold + MARGIN ? 1 : 0;
      payments += paid[player];
    }
    const bill = BigInt(payments) * BigInt(ticks(settings.theta));
    const fits = !bill || settings.budget === null || this.spent + bill <= BigInt(ticks(settings.budget));
    return fits ? { paid, bill } : { paid: paid.fill(0), bill: 0n };
  }

  /** Every player mutates or imitates: all at once, or in turns. @param {Games} games */
  update(games) {
    const { settings, network, seed, generation } = this,
      { players, offsets, targets } = network;
    const game = gameOf(settings),
      spread = spreadOf(game),
      mutationLimit = round(settings.mutation_rate * 2 ** 30);
    const [words, neighbours, mutants, turns] = [
      PURPOSES.update,
      PURPOSES.neighbour,
      PURPOSES.strategy,
      PURPOSES.turn,
    ].map((purpose) => Stream.of(seed, generation, purpose));
    const inTurns = settings.schedule === "asynchronous",
      immediate = settings.mutation_timing === "immediate";
    const copiesBest = settings.update === "deterministic";
    const next = this.strategies.slice(),
      shown = inTurns ? next : this.strategies.slice();

    for (let turn = 0; turn < players; turn++) {
      const player = inTurns ? turns.below(players, turn) : turn,
        before = shown[player];
      const word = words.word(turn),
        degree = degreeOf(network, player);
      if (word >>> 2 < mutationLimit) {
        next[player] = mutants.oneOf(game.strategies.length, word, turn);
        if (immediate) shown[player] = next[player];
      } else if (degree) {
        const other = copiesBest
          ? firstOfTheBest(games, player)
          : targets[offsets[player] + neighbours.oneOf(degree, word, turn)];
        if (shown[other] === before) continue;
        const lead = games.score(other) - games.score(player),
          most = Math.max(games.count(player), games.count(other));
        if (uniform(word) < probabilityOfCopying(settings, lead, spread, most)) next[player] = shown[other];
      }
      if (inTurns && next[player] !== before) games.replay(player, before, next);
    }
    this.strategies = next;
  }

  /** Writes the present generation's row of the history. */
  record() {
    const { strategies, generation } = this,
      game = gameOf(this.settings),
      counts = game.strategies.map(() => 0);
    for (let player = 0; player < strategies.length; player++) counts[strategies[player]]++;
    const fair = dot(membersOf(game, this.settings.goal), counts);
    const shares = counts.map((count) => count / strategies.length);
    this.history[generation] = {
      generation,
      shares,
      fairness: fair / strategies.length,
      cost: Number(this.spent) / TICKS,
    };
  }

  /** The means over the last `window` generations, and the whole cost. */
  result() {
    const window = this.settled ? 1 : Math.max(1, Math.min(this.settings.window, this.generation));
    const rows = this.history.slice(-window),
      { shares, cost } = rows[window - 1];
    const fairness = mean(rows.map((row) => row.fairness));
    return { window, fairness, cost, shares: shares.map((_, n) => mean(rows.map((row) => row.shares[n]))) };
  }
}

/** @param {Games} games @param {number} player */
export function firstOfTheBest(games, player) {
  const { offsets, targets } = games.network;
  let best = targets[offsets[player]];
  for (let at = offsets[player] + 1; at < offsets[player + 1]; at++) {
    if (games.score(targets[at]) > games.score(best)) best = targets[at];
  }
  return best;
}
