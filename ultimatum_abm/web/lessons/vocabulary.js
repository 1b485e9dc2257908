// @ts-check
// What Python has said of parameters and games, and the words and networks that follow from it.
import { gameOf, mostAllies } from "../engine/games.js";
import { networkFor, TORI } from "../engine/networks.js";
import { amount, capitalised, percent } from "../stage/words.js";

/** The dashboard, the room or a site fills this before it shows a lesson. */
export const VOCABULARY = /** @type {Vocabulary} */ ({});

/** Something that the user gave cannot be used. The message says why. */
export class InputError extends Error {}

/** @param {Settings} settings */
export const onTorus = ({ network }) => Object.hasOwn(TORI, network);

/** @param {Settings} settings */
export const ownNetwork = ({ network }) =>
  Object.hasOwn(VOCABULARY.networks, network) ? VOCABULARY.networks[network] : undefined;

/** @param {Settings} settings */
export const playersOf = (settings) =>
  ownNetwork(settings)?.players ?? ((!onTorus(settings) && settings.nodes) || settings.size ** 2);

/** The number of neighbours, if every player has the same; or else 0. @param {Settings} settings */
export function degreeOfAll(settings) {
  const { network, degree } = settings;
  if (onTorus(settings)) return TORI[network].length;
  return network === "complete" ? playersOf(settings) - 1 : ["ring", "regular"].includes(network) ? degree : 0;
}

/** How many neighbours the investor looks at, if so few that its threshold moves in steps. @param {Settings} settings */
export const countedNeighbours = (settings) =>
  settings.scheme === "neighbourhood" && degreeOfAll(settings) <= 20 ? degreeOfAll(settings) : 0;

/** @param {Settings} settings @param {bigint} seed */
export const networkOf = (settings, seed) => networkFor(settings, seed, ownNetwork(settings));

/** Each strategy's name, meaning and colour. @param {Settings} settings */
export function strategiesOf(settings) {
  const { strategies } = gameOf(settings),
    { palettes, games } = VOCABULARY;
  const colours = palettes[strategies.join("+")] ?? palettes[strategies.length];
  return strategies.map((name, n) => [name, games[settings.game]?.meanings[n] ?? "", colours[n]]);
}

/** The name of the goal's share, as a heading. @param {Settings} settings */
export function goalLabel({ game, goal }) {
  return VOCABULARY.games[game]?.goal === goal ? VOCABULARY.games[game].label : capitalised(`share of ${goal}`);
}

/** As simulation/describing.py puts it. @param {Settings} settings */
export function investorInWords(settings) {
  const { scheme, target, threshold, theta, budget } = settings,
    degree = degreeOfAll(settings);
  if (scheme === "none") return "There is no investor.";
  const who = target.replaceAll("+", " or "),
    share = percent(threshold);
  const allies = degree ? `${amount(mostAllies(threshold, degree))} of ${amount(degree)}` : `${share} of its`;
  const when = {
    population: `while they are at most ${share} of all players`,
    hubs: `among the ${share} of players with most neighbours`,
    neighbourhood: `with at most ${allies} neighbours ${who}`,
  }[scheme];
  const limit = budget === null ? "" : `, from a budget of ${amount(budget)}`;
  return `The investor pays ${amount(theta)} a generation to each ${who} player ${when}${limit}.`;
}
