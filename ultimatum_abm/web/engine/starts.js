// @ts-check
// The first strategies of a run, as in simulation/starts.py.

import { neighboursOf } from "./networks.js";
import { range, round, sum } from "./numbers.js";
import { PURPOSES, Stream } from "./random.js";

/** It begins a start that has a digit for each player, with slashes between a lattice's rows. */
export const ROWS = "rows ";

/** A regular expression for any one of these names. @param {string[]} names */
export function anyOf(names) {
  const longestFirst = [...names].sort((one, other) => other.length - one.length);
  return longestFirst.map((name) => name.replace(/[$()*+.?[\\\]^{|}]/g, "\\$&")).join("|");
}

/** @param {string[]} names @param {string} typed */
export const positionOf = (names, typed) => names.findIndex((name) => name.toLowerCase() === typed.toLowerCase());

/**
 * An invader or a cluster, if the text is one. Its centre is [x, y], or a player's number.
 * @param {string} start @param {string[]} names @param {number} players @param {number | null} side
 */
export function patchIn(start, names, players, side) {
  const name = `(${anyOf(names)})`;
  const form = `^(invader|cluster)(?: (?:of )?${name})?(?: in ${name})?(?: side (\\d+))?`;
  const found = new RegExp(`${form}(?: at \\(?(\\d+)(?:[, ]+(\\d+))?\\)?)?$`, "i").exec(start);
  if (!found) return null;
  const [, kind, guest = names[0], host = names[names.length - 1], typed, x, y] = found;
  const most = side ?? Math.floor(Math.sqrt(players)),
    lone = kind.toLowerCase() === "invader";
  const width = Number(typed ?? (lone ? 1 : Math.max(1, Math.min(10, most >> 1))));
  const centre = x ? [x, y].filter(Boolean).map(Number) : side ? [side >> 1, side >> 1] : [players >> 1];
  const inside = centre.length === (side ? 2 : 1) && Math.max(...centre) < (side ?? players);
  const fits = inside && width >= 1 && width <= most && !(lone && typed);
  return { guest: positionOf(names, guest), host: positionOf(names, host), width, centre, fits };
}

/** The names and shares of a text such as "C=0.9 D=0.1". @param {string} start @param {string[]} names */
export function sharesIn(start, names) {
  const [before, ...parts] = start.split(new RegExp(`(${anyOf(names)}) ?[=:] ?`, "i"));
  return range(before ? 0 : parts.length / 2).map((n) => ({
    strategy: positionOf(names, parts[2 * n]),
    share: parts[2 * n + 1].replace(/[,; ]+$/, ""),
  }));
}

/** @param {string} start @param {string[]} names @param {Network} network @param {bigint} seed */
export function startingStrategies(start, names, network, seed) {
  const { players, side } = network,
    cells = new Uint8Array(players);
  const words = Stream.of(seed, 0, PURPOSES.start),
    choices = Stream.of(seed, 0, PURPOSES.strategy);
  if (start === "random") return cells.map((_, cell) => choices.oneOf(names.length, words.word(cell), cell));
  if (names.includes(start)) return cells.fill(names.indexOf(start));
  const patch = patchIn(start, names, players, side),
    given = sharesIn(start, names);
  if (patch) {
    cells.fill(patch.host);
    for (const cell of covered(network, patch.centre, patch.width)) cells[cell] = patch.guest;
  } else if (given.length) {
    const order = range(players).sort((one, other) => words.word(one) - words.word(other));
    const shares = names.map((_, n) => Number(given.find(({ strategy }) => strategy === n)?.share ?? 0));
    const total = sum(shares);
    let below = 0,
      at = 0;
    shares.forEach((share, strategy) => {
      below += share;
      while (at < round((below / total) * players)) cells[order[at++]] = strategy;
    });
  } else cells.set([...start.replace(/\D/g, "")].map(Number));
  return cells;
}

/** A square, or else the players nearest to one. @param {Network} network @param {number[]} centre @param {number} width */
function covered(network, centre, width) {
  const { side } = network;
  if (side) {
    const [xs, ys] = centre.map((middle) => range(width).map((n) => (middle + n - (width >> 1) + side) % side));
    return ys.flatMap((y) => xs.map((x) => y * side + x));
  }
  const reached = new Set(centre);
  for (const player of reached) for (const other of neighboursOf(network, player)) reached.add(other);
  return [...reached].slice(0, width * width);
}
