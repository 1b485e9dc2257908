// @ts-check
// What the stage shows of one run at one moment, as dashboard/state/scene.py makes it for Explore.
import { gameOf, TICKS } from "../engine/games.js";
import { firstOfTheBest, watching } from "../engine/model.js";
import { degreeOf, neighboursOf } from "../engine/networks.js";
import { range } from "../engine/numbers.js";
import { leftOut } from "../engine/theory.js";
import { amount, counted, percent } from "../stage/words.js";
import { degreesOf, theoryOf, thinned } from "./chart_feed.js";
import { drawingOf } from "./layout.js";
import { degreeOfAll, goalLabel, investorInWords, ownNetwork } from "./vocabulary.js";

/** @typedef {import("./recording.js").Recording} Recording */

const MOST_MARKED = 900; // players; among more, a cell is too small for a sign

/**
 * @param {import("./playback.js").Playback} playback
 * @param {number} side Which of its runs.
 * @param {string} view
 * @param {number | null} selected The player to explain.
 */
export function scene(playback, side, view, selected) {
  const recording = playback.recordings[side],
    frame = recording.frameAt(playback.cursor);
  const { network, history } = recording.model,
    { fairness, cost } = history[frame.generation];
  const { followed, scores } = recording,
    own = ownNetwork(frame.settings);
  const looksForTies = view !== "phase" && (network.players <= MOST_MARKED || !playback.playing);
  return {
    name: playback.names[side],
    side: network.side,
    network: network.id,
    goal: percent(fairness, 1),
    cost: amount(cost),
    paid: frame.cells.reduce((count, byte) => count + (byte >> 4), 0),
    story: story(recording, playback.atEnd),
    cells: frame.cells,
    names: own?.captions,
    ...(network.side ? {} : drawingOf(network, own?.dots)),
    ...(view === "score" ? byScore(recording, frame) : {}),
    followed:
      followed === null ? null : { player: followed, score: amount(Number(scores[frame.generation].toFixed(3))) },
    ties: looksForTies ? ties(recording, frame) : null,
    portrait: view === "phase" ? portraitFacts(recording, frame) : null,
    cell: selected === null || selected >= network.players ? null : playerFacts(recording, frame, selected),
  };
}

/** @param {Recording} recording @param {boolean} ended */
function story({ model }, ended) {
  if (!ended) return investorInWords(model.settings);
  const { fairness, cost, window } = model.result();
  const how = model.settled
    ? `the run ended in generation ${amount(model.generation)}`
    : `mean of the last ${counted(window, "generation")}`;
  return `Result. ${goalLabel(model.settings)}: ${percent(fairness, 1)} (${how}), at ${cost ? `a cost of ${amount(cost)}` : "no cost"}.`;
}

/** The range is steady from one generation to the next where it can be. @param {Recording} recording @param {Frame} frame */
function byScore(recording, frame) {
  const { games } = recording.gamesOf(frame),
    { settings, cells } = frame;
  const scores = Float64Array.from(cells, (_, player) => games.score(player) / TICKS);
  const count = degreeOfAll(settings) && settings.scores === "summed" ? games.count(0) : 1;
  const ends = [
    ...gameOf(settings)
      .payoffs.flat()
      .map((payoff) => payoff * count),
    ...scores,
  ];
  const least = ends.reduce((one, other) => Math.min(one, other), 0),
    most = ends.reduce((one, other) => Math.max(one, other));
  const span = most - least || 1;
  return {
    scores: [least, least + span].map((end) => Number(end.toPrecision(3))).join(" to "),
    cells: Uint8Array.from(scores, (score) => (score - least) * (255 / span)),
  };
}

/** The players whose equally best neighbours played differently. @param {Recording} recording @param {Frame} frame */
function ties(recording, frame) {
  const { update, schedule, network: name } = frame.settings,
    { network } = recording.model;
  if (update !== "deterministic" || schedule !== "synchronous") return null;
  const { played, games } = recording.gamesOf(frame);
  const tied = range(network.players).filter((player) => {
    const best = degreeOf(network, player) ? firstOfTheBest(games, player) : player,
      top = games.score(best);
    const rivals = (/** @type {number} */ other) => games.score(other) === top && played[other] !== played[best];
    return top > games.score(player) && neighboursOf(network, player).some(rivals);
  });
  return { count: tied.length, marked: network.players <= MOST_MARKED ? tied : [], network: name };
}

/** @param {Recording} recording @param {Frame} frame @param {number} player @returns {PlayerFacts} */
function playerFacts(recording, frame, player) {
  const { settings, generation, cells } = frame,
    { network } = recording.model;
  const { played, games } = recording.gamesOf(frame),
    around = [player, ...neighboursOf(network, player)];
  return {
    settings,
    game: gameOf(settings),
    generation,
    side: network.side,
    number: player,
    names: around.map((each) => ownNetwork(settings)?.names[each] ?? String(each)),
    played: around.map((each) => played[each]),
    scores: around.map((each) => games.score(each) / TICKS),
    games: around.map((each) => games.count(each)),
    now: cells[player] & 3,
    payment: games.paid[player] ? settings.theta : null,
    watched: watching(settings, network, played)(player),
  };
}

/** @param {Recording} recording @param {Frame} frame @returns {PortraitFacts} */
function portraitFacts(recording, { settings, generation }) {
  const rows = thinned(recording.model.history.slice(0, generation + 1)),
    degrees = degreesOf(recording.model.network);
  return {
    settings,
    game: gameOf(settings),
    degrees,
    generations: rows.map((row) => row.generation),
    path: rows.map((row) => row.shares),
    theory: rows[0].shares.length > 2 ? theoryOf(recording).map((row) => row.shares) : [],
    leftOut: leftOut(settings, degrees),
  };
}
