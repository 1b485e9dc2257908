// @ts-check
// Where to draw a generated network, by the methods of charts/layout.py: a new seed makes a new one.

import { degreeOf, neighboursOf } from "../engine/networks.js";
import { dot, range, sum } from "../engine/numbers.js";

const MOST_LINKS_DRAWN = 30000;
const MOST_PLACED_EXACTLY = 200;
const PIVOTS = 24;

/** @type {WeakMap<Network, { dots: Float32Array, links: Int32Array }>} */
const drawn = new WeakMap();

/**
 * `dots` has x, y and radius for each player, in the unit square; `links` has their ends.
 * @param {Network} network @param {number[]} [dots] If Python has placed them.
 */
export function drawingOf(network, dots) {
  const shown = network.targets.length <= 2 * MOST_LINKS_DRAWN ? network.players : 0;
  const ends = (/** @type {number} */ one) =>
    [...neighboursOf(network, one)].flatMap((other) => (one < other ? [one, other] : []));
  const drawing = drawn.get(network) ?? {
    dots: Float32Array.from(dots ?? layout(network)),
    links: Int32Array.from(range(shown).flatMap(ends)),
  };
  drawn.set(network, drawing);
  return drawing;
}

/** @param {number} reach @param {number} angle */
const polar = (reach, angle) => [reach * Math.cos(angle), reach * Math.sin(angle)];

/** @param {Network} network */
function layout(network) {
  const { players, name, targets } = network,
    everyone = range(players),
    few = players <= MOST_PLACED_EXACTLY;
  const areas = everyone.map((player) =>
    Math.min(60, Math.max(0.4, (degreeOf(network, player) * players) / targets.length)),
  );
  const total = sum(areas),
    largest = Math.max(...areas);
  let radii = areas.map((area) => Math.sqrt((area / total) * (few ? 0.17 : 0.42))),
    points;
  if (["ring", "small_world", "complete"].includes(name)) {
    const step = Math.sqrt((0.64 * Math.PI) / players),
      circle = players <= 100; // or else a spiral
    const reaches = everyone.map((player) => Math.sqrt(0.04 + (0.96 * player) / (players - 1)));
    points = reaches.map((reach, n) =>
      circle ? polar(1, (2 * Math.PI * n) / players) : polar(reach, (2 * Math.PI * reach) / (1.5 * step)),
    );
    radii = areas.map((area) => Math.sqrt(area / largest) * Math.min(0.12, circle ? 2.6 / players : 0.48 * step));
  } else points = separated(few ? byDistance(network) : spread(byPivots(network), areas), radii);
  const lows = [0, 1].map((axis) => Math.min(...points.map((point, n) => point[axis] - radii[n])));
  const highs = [0, 1].map((axis) => Math.max(...points.map((point, n) => point[axis] + radii[n])));
  const scale = 0.98 / Math.max(highs[0] - lows[0], highs[1] - lows[1]);
  return points.flatMap((point, n) => [
    ...point.map((part, axis) => (part - (lows[axis] + highs[axis]) / 2) * scale + 0.5),
    radii[n] * scale,
  ]);
}

/** To each player; one more than the longest where there is no path. @param {Network} network @param {number} source */
function hopsFrom(network, source) {
  const hops = new Map([[source, 0]]);
  for (const [player, far] of hops)
    for (const other of neighboursOf(network, player)) if (!hops.has(other)) hops.set(other, far + 1);
  const beyond = Math.max(...hops.values()) + 1;
  return range(network.players).map((player) => hops.get(player) ?? beyond);
}

/** Pivot multidimensional scaling (Brandes and Pich, 2007), by power iteration. @param {Network} network */
function byPivots(network) {
  const { players } = network,
    everyone = range(players),
    count = Math.min(PIVOTS, players);
  const squares = range(count).map((n) =>
    hopsFrom(network, Math.floor(((n + 0.5) * players) / count)).map((hops) => hops ** 2),
  );
  const usual = everyone.map((player) => sum(squares.map((row) => row[player])) / count);
  const columns = squares.map((row) => {
    const excess = (sum(row) - sum(usual)) / players;
    return row.map((square, player) => square - usual[player] - excess);
  });
  let axes = [1, 2].map((axis) => everyone.map((player) => Math.sin(axis * 99 * (player + 1))));
  const jitter = axes; // separates players with the same neighbours
  for (let round = 0; round < 30; round++) {
    const [x, y] = axes.map((axis) => {
      const weights = columns.map((column) => dot(column, axis));
      return everyone.map((player) => columns.reduce((total, column, n) => total + column[player] * weights[n], 0));
    });
    const shared = dot(x, y) / (dot(x, x) || 1);
    axes = [x, y.map((value, n) => value - shared * x[n])].map((axis) => {
      const size = Math.sqrt(dot(axis, axis) / players) || 1;
      return axis.map((value) => value / size);
    });
  }
  return everyone.map((player) => axes.map((axis, n) => axis[player] + 0.03 * jitter[n][player]));
}

/** Stress majorisation (Gansner, Koren and North, 2005): distances follow hops. @param {Network} network */
function byDistance(network) {
  const points = byPivots(network),
    hops = points.map((_, player) => hopsFrom(network, player));
  for (let round = 0; round < 60; round++) {
    points.forEach(([x, y], player) => {
      let sumX = 0,
        sumY = 0,
        weights = 0;
      points.forEach((other, n) => {
        const far = hops[player][n],
          stretch = far / (Math.hypot(x - other[0], y - other[1]) + 1e-9),
          weight = far && 1 / far ** 2;
        sumX += weight * (other[0] + stretch * (x - other[0]));
        sumY += weight * (other[1] + stretch * (y - other[1]));
        weights += weight;
      });
      points[player] = [sumX / weights, sumY / weights];
    });
  }
  const reach = Math.max(...points.map((point) => Math.hypot(...point)));
  return points.map((point) => point.map((part) => part / reach));
}

/** Evenly over the unit disc, in the order of distances and of angles. @param {number[][]} points @param {number[]} areas */
function spread(points, areas) {
  /** The middles of these players' areas, laid end to end from 0 to 1. @param {number[]} players @param {(point: number[]) => number} by */
  function middles(players, by) {
    const total = sum(players.map((player) => areas[player])),
      places = new Map();
    let before = 0;
    for (const player of players.sort((one, other) => by(points[one]) - by(points[other]))) {
      places.set(player, (before + areas[player] / 2) / total);
      before += areas[player];
    }
    return places;
  }
  const everyone = range(points.length),
    outwards = middles([...everyone], (point) => Math.hypot(...point));
  const reaches = everyone.map((player) => Math.sqrt(outwards.get(player))),
    bands = reaches.map((reach) => Math.floor(6 * reach));
  const around = range(6).map((band) =>
    middles(
      everyone.filter((player) => bands[player] === band),
      ([x, y]) => Math.atan2(y, x),
    ),
  );
  return everyone.map((player) => polar(reaches[player], Math.PI * (2 * around[bands[player]].get(player) - 1)));
}

/** With overlapping dots pushed apart; the smaller of two gives way. @param {number[][]} points @param {number[]} radii */
function separated(points, radii) {
  const room = radii.map((radius) => 1.15 * radius),
    order = range(points.length);
  for (let round = 0; round < 40; round++) {
    order.sort((one, other) => points[one][0] - room[one] - (points[other][0] - room[other]));
    order.forEach((one, at) => {
      const here = points[one];
      for (let next = at + 1; next < order.length; next++) {
        const other = order[next],
          there = points[other],
          wanted = room[one] + room[other];
        const dx = here[0] - there[0],
          dy = here[1] - there[1];
        if (-dx > wanted) break;
        if (dx * dx + dy * dy >= wanted * wanted) continue;
        const push = wanted / (Math.hypot(dx, dy) + 1e-12) - 1,
          yields = room[other] ** 2 / (room[one] ** 2 + room[other] ** 2);
        [here[0], here[1]] = [here[0] + dx * push * yields, here[1] + dy * push * yields];
        [there[0], there[1]] = [there[0] - dx * push * (1 - yields), there[1] - dy * push * (1 - yields)];
      }
    });
  }
  return points;
}
