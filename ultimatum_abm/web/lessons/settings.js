// @ts-check
// Whole settings, checked and edited as parameters.py and dashboard/state/editing.py do it.
import { gameOf, mostAllies } from "../engine/games.js";
import { amount, percent, quoted } from "../stage/words.js";
import { numberIn, readStart, readStrategies, readValue } from "./values.js";
import {
  countedNeighbours,
  degreeOfAll,
  InputError,
  onTorus,
  ownNetwork,
  playersOf,
  VOCABULARY,
} from "./vocabulary.js";

const IN_THE_GAMES_WORDS = ["target", "goal", "start"];
const USUAL_NODES = 1000; // few enough to see each

/**
 * Checks values by their parameters' names. An absent one takes its default.
 * @param {Record<string, unknown>} values @returns {Settings}
 */
export function readSettings(values) {
  const { fields, games } = VOCABULARY,
    settings = /** @type {Settings} */ ({});
  for (const [name, field] of Object.entries(fields)) {
    const simple = values[name] !== undefined && !IN_THE_GAMES_WORDS.includes(name);
    settings[name] = simple ? readValue(name, values[name]) : field.default;
  }
  if (values.mutation_rate === undefined && settings.update === "deterministic") settings.mutation_rate = 0;
  if (settings.low >= settings.high)
    throw new InputError(`The low offer (${settings.low}) must be below the high one (${settings.high}).`);
  const { strategies } = gameOf(settings);
  settings.target = readStrategies("target", values.target ?? strategies[0], strategies);
  settings.goal = readStrategies("goal", values.goal ?? games[settings.game]?.goal ?? strategies[0], strategies);
  if (!onTorus(settings) && !ownNetwork(settings)) checkGenerated(settings);
  settings.start = readStart(
    values.start ?? "random",
    strategies,
    playersOf(settings),
    onTorus(settings) ? settings.size : null,
  );
  return settings;
}

/** @param {Settings} settings */
function checkGenerated(settings) {
  const { network, degree, rewiring } = settings,
    players = playersOf(settings),
    { limits } = VOCABULARY;
  const links = (players * (network === "triangles" ? 4 : degreeOfAll(settings) || degree)) / 2;
  if (players > limits.players || links > limits.links) {
    const most = `${amount(limits.players)} players and ${amount(limits.links)} links`;
    throw new InputError(
      `In a browser, a network can have up to ${most}. This one has ${amount(players)} players and ${amount(links)} links.`,
    );
  }
  if ("degree" in unused(settings)) return;
  if (degree >= players)
    throw new InputError(`The number of neighbours (${degree}) must be below the number of players (${players}).`);
  if (network === "regular" ? (players * degree) % 2 : degree % 2) {
    throw new InputError(
      `This network needs an even number of neighbours${network === "regular" ? ", or of players" : ""}.`,
    );
  }
  if (
    network === "small_world" &&
    degree < players - 1 &&
    (rewiring * links * players) / (players - 1 - degree) > limits.tries
  ) {
    throw new InputError("This small world has too many links to rewire in a browser. Give it fewer neighbours.");
  }
}

/** The parameters that have no effect, each with the one that makes it so. @param {Settings} settings */
export function unused(settings) {
  const { scheme, update, schedule, game, network, nodes } = settings,
    torus = onTorus(settings);
  /** @type {[boolean, string, string][]} */
  const cases = [
    [scheme === "none", "scheme", "target threshold theta budget"],
    [update !== "fermi", "update", "noise"],
    [schedule !== "synchronous", "schedule", "mutation_timing"],
    [game !== "ultimatum", "game", "high low"],
    [game !== "dilemma", "game", "temptation sucker"],
    [Boolean(ownNetwork(settings)), "network", "size nodes degree"],
    [!torus && nodes !== null, "nodes", "size"],
    [torus, "network", "nodes degree"],
    [network === "triangles" || network === "complete", "network", "degree"],
    [network !== "small_world", "network", "rewiring"],
  ];
  return Object.fromEntries(
    cases.flatMap(([applies, cause, names]) => (applies ? names.split(" ").map((name) => [name, cause]) : [])),
  );
}

/** @param {Settings} one @param {Settings} other */
export const sameSettings = (one, other) => Object.entries(one).every(([name, value]) => other[name] === value);

/** The fewest values from which `readSettings` makes these settings again. @param {Settings} settings */
export function departures(settings) {
  const usual = {
    ...readSettings({ game: settings.game, update: settings.update }),
    game: "ultimatum",
    update: "fermi",
  };
  return Object.fromEntries(
    Object.entries(settings).filter(([name, value]) => value !== /** @type {Settings} */ (usual)[name]),
  );
}

/** Rounds the threshold down to a whole number of neighbours, with a remark if that changes it. @param {Settings} settings */
export function withTrueThreshold(settings) {
  const degree = countedNeighbours(settings),
    allies = mostAllies(settings.threshold, degree);
  if (!degree) return { settings, remark: "" };
  const [given, acting] = [settings.threshold, allies / degree].map((share) => percent(share));
  const remark = `With ${degree} neighbours, a threshold of ${given} acts as ${acting}: at most ${allies} of ${degree}.`;
  return { settings: { ...settings, threshold: allies / degree }, remark: given === acting ? "" : remark };
}

/**
 * What an entry in a control makes of the settings, and what the user should know about that.
 * @param {Settings} before @param {string} name @param {unknown} entry
 */
export function edited(before, name, entry) {
  /** @type {Record<string, unknown>} */
  const values = {
    ...before,
    [name]: name === "threshold" || name === "rewiring" ? shareMeant(before, name, entry) : entry,
  };
  if (name === "update" && !("mutation_rate" in departures(before))) values.mutation_rate = undefined;
  if (name === "game") for (const own of IN_THE_GAMES_WORDS) values[own] = undefined;
  if (name === "network") {
    const sized = !onTorus(before) && !ownNetwork(before) && entry !== "complete";
    values.nodes = sized ? playersOf(before) : Math.min(Math.max(playersOf(before), 5), USUAL_NODES);
  }
  const reshapes = ["size", "nodes", "network"].includes(name),
    remarks = [];
  const settings = readSettings(reshapes ? { ...values, start: "random" } : values);
  try {
    if (reshapes) settings.start = readSettings(values).start;
  } catch {
    remarks.push("The start did not fit any more, so it is random again.");
  }
  for (const [other, cause] of Object.entries(reshapes || name === "game" ? unused(settings) : {})) {
    if (["game", "network", "nodes"].includes(cause)) settings[other] = VOCABULARY.fields[other].default;
  }
  if (name === "goal" && !settings.goal.split("+").some((goal) => settings.target.split("+").includes(goal))) {
    settings.target = settings.goal;
    remarks.push(`The investor's target is now ${settings.goal}, like the goal.`);
  }
  const acting = withTrueThreshold(settings);
  return { settings: acting.settings, remark: [...remarks, acting.remark].join(" ").trim() };
}

/** In a field that shows 25%, 45 means 45%. @param {Settings} settings @param {string} name @param {unknown} entry */
function shareMeant(settings, name, entry) {
  const number = numberIn(entry),
    share = number > 1 && !String(entry).includes("%") ? number / 100 : number;
  if (!(share >= 0 && share <= 1))
    throw new InputError(`${VOCABULARY.fields[name].label} must be from 0% to 100%, not ${quoted(entry)}.`);
  const degree = name === "threshold" && countedNeighbours(settings),
    whole = degree && Math.round(share * degree) / degree;
  return whole && percent(whole) === percent(share) ? whole : share; // 33.3333%, as the slider has it, is 1 of 3
}
