// @ts-check
// One player's generation, told in words and numbers.
import { MARGIN, mostAllies, probabilityOfCopying, spreadOf, ticks } from "../engine/games.js";
import { TORI } from "../engine/networks.js";
import { range } from "../engine/numbers.js";
import { amount, counted, percent } from "./words.js";

const MOST_ROWS = 8;

/** Which of equally good neighbours is copied. @param {string} network */
export function orderInWords(network) {
  if (network === "lattice") return "the first of above, left, right, below";
  return network === "moore" ? "the first in reading order" : "the one with the lowest number";
}

/** @param {PlayerFacts} facts @param {string[]} meanings Of the strategies. */
export function explain(facts, meanings) {
  const { settings, game, generation, side, number, played, scores, now } = facts;
  const own = game.strategies[played[0]],
    others = range(played.length).slice(1);
  const names = side ? ["", ...TORI[settings.network].map(direction)] : facts.names;
  const payoffs = played.map((theirs) => game.payoffs[played[0]][theirs]);
  const best = others.reduce((first, n) => (ticks(scores[n]) > ticks(scores[first]) ? n : first), 1);
  // Each is the probability of not mutating, looking at that neighbour, and copying it.
  const probabilities = played.map((_, n) => {
    const looks = settings.update === "deterministic" ? Number(n === best) : 1 / others.length;
    const lead = ticks(scores[n]) - ticks(scores[0]),
      games = Math.max(facts.games[0], facts.games[n]);
    return (1 - settings.mutation_rate) * looks * probabilityOfCopying(settings, lead, spreadOf(game), games);
  });

  const many = others.length > MOST_ROWS;
  const rest = many ? others.sort((one, other) => scores[other] - scores[one]).splice(MOST_ROWS - 2) : [];
  const rows = others.map((n) => [
    names[n],
    game.strategies[played[n]],
    amount(payoffs[n]),
    amount(scores[n]),
    percent(probabilities[n], 1),
  ]);
  const summed = (/** @type {number[]} */ values) => rest.reduce((sum, n) => sum + values[n], 0);
  if (many)
    rows.push([`${amount(rest.length)} more`, "", amount(summed(payoffs)), "", percent(summed(probabilities), 1)]);

  let outcome = `Score: ${amount(scores[0])}${howScored(facts)}.`;
  if (settings.mutation_rate)
    outcome += ` Probability of mutating instead of copying: ${percent(settings.mutation_rate)}.`;
  if (generation) outcome += now === played[0] ? ` It stayed ${own}.` : ` It is now ${game.strategies[now]}.`;
  const notes = [
    payment(facts),
    outcome,
    rule(facts, best, names),
    facts.ownPlayers ? "The payoffs and probabilities follow the built-in rules. The scores come from your code." : "",
    settings.schedule === "asynchronous"
      ? "These numbers are from the start of the generation. The players then update one by one."
      : "",
  ];
  const [p, q] = [...own].map((letter) => (letter === "H" ? settings.high : settings.low));
  const meaning = meanings[played[0]] + (settings.game === "ultimatum" ? ` (p = ${p}, q = ${q})` : "");
  const when = generation ? `In generation ${amount(generation)} it was` : "It starts as";
  return {
    title: side
      ? `Cell (${number % side}, ${Math.floor(number / side)})`
      : `Player ${names[0]}, with ${counted(played.length - 1, "neighbour")}`,
    lead: `${when} ${own}${meaning && `: ${meaning}`}.`,
    header: ["neighbour", "plays", "payoff from it", "its score", "probability of copying it"],
    rows,
    notes: notes.filter(Boolean),
  };
}

/** @param {number[]} step */
const direction = ([dx, dy]) => `${["above", "", "below"][dy + 1]} ${["left", "", "right"][dx + 1]}`.trim();

/** @param {PlayerFacts} facts */
function howScored({ settings, game, games, played: [own] }) {
  const parts = [];
  if (settings.scores === "averaged") parts.push(`the mean of ${counted(games[0], "game")}`);
  if (settings.self_play === "yes") parts.push(`with ${amount(game.payoffs[own][own])} from playing itself`);
  return parts.length ? ` (${parts.join(", ")})` : "";
}

/**
 * The reason for the probabilities, where they could look like a mistake.
 * @param {PlayerFacts} facts @param {number} best @param {string[]} names
 */
function rule({ settings, scores }, best, names) {
  const [own, ...theirs] = scores.map(ticks),
    top = theirs[best - 1];
  if (!theirs.length) return "With no neighbours, it has nobody to copy.";
  if (settings.update === "fermi") {
    return !settings.noise && theirs.includes(own)
      ? "A tie: with K = 0 it copies a neighbour with the same score half of the time."
      : "";
  }
  if (top === own) return "A tie: its best neighbour scores the same, and it copies only one who scores more.";
  if (top < own) return "No neighbour scores more, so it copies nobody.";
  const equals = theirs.filter((score) => score === top).length;
  if (settings.update !== "deterministic" || equals === 1) return "";
  const taken = `The rule takes ${orderInWords(settings.network)}, which here is ${names[best]}.`;
  return `A tie: ${amount(equals)} neighbours share the best score. ${taken}`;
}

/** @param {PlayerFacts} facts */
function payment({ settings, game, played, payment: got, decider, watched: [count, among] }) {
  const { scheme, target, threshold } = settings,
    own = game.strategies[played[0]];
  if (decider) return got === null ? `Not paid: ${decider}.` : `Paid ${amount(got)}: ${decider}.`;
  if (scheme === "none") return "Not paid: there is no investor.";
  if (!target.split("+").includes(own)) return `Not paid: ${own} is not in the target, ${target}.`;
  if (!among) return "Not paid: it has no neighbourhood.";
  const who = scheme === "population" ? `are ${target}` : "have as many neighbours or more";
  const allowed = amount(mostAllies(threshold, among));
  const seen =
    scheme === "neighbourhood"
      ? `${target} neighbours: ${amount(count)} of ${amount(among)}; a threshold of ${percent(threshold)} allows ${allowed}`
      : `${percent(count / among, 2)} of all players ${who}; the threshold is ${percent(threshold)}`;
  if (got !== null) return `Paid: ${seen}. It gets θ = ${amount(got)}.`;
  if (count / among > threshold + MARGIN) return `Not paid: ${seen}.`;
  return `Not paid: ${seen}, but the payments together would exceed the budget.`;
}
