// @ts-check
// The networks of network.py and simulation/networks.py. `ends` has two players for each link.
import { range } from "./numbers.js";
import { networkDraws } from "./random.js";

/** The steps [dx, dy] to a cell's neighbours, in reading order. @type {Record<string, number[][]>} */
export const TORI = {
  lattice: [
    [0, -1],
    [-1, 0],
    [1, 0],
    [0, 1],
  ],
  moore: [-1, 0, 1].flatMap((dy) => [-1, 0, 1].map((dx) => [dx, dy])).filter(([dx, dy]) => dx || dy),
};

/** @param {Network} network @param {number} player */
export const degreeOf = ({ offsets }, player) => offsets[player + 1] - offsets[player];

/** @param {Network} network @param {number} player */
export const neighboursOf = ({ offsets, targets }, player) => targets.subarray(offsets[player], offsets[player + 1]);

/**
 * @param {Settings} settings
 * @param {bigint} seed
 * @param {{ players: number, ends: number[] }} [own] The links, if it is a network of one's own.
 * @returns {Network}
 */
export function networkFor({ network: name, size, nodes, degree, rewiring }, seed, own) {
  if (own) return { name, id: name, ...fromLinks(own.players, own.ends) };
  if (Object.hasOwn(TORI, name)) return { name, id: `${name} ${size}`, ...torus(TORI[name], size) };
  const players = nodes ?? size * size;
  /** @type {Record<string, () => number[]>} */
  const makers = {
    ring: () => ring(players, degree),
    small_world: () => smallWorld(players, degree, rewiring, seed),
    regular: () => regular(players, degree, seed),
    scale_free: () => scaleFree(players, degree / 2, seed),
    triangles: () => triangles(players, seed),
    complete: () => allBut(players, []),
  };
  const id = [name, players, degree, rewiring, seed].join(" ");
  return { name, id, ...fromLinks(players, makers[name]()) };
}

/** @param {number[][]} steps @param {number} side */
function torus(steps, side) {
  const players = side * side,
    targets = new Int32Array(players * steps.length);
  for (let cell = 0, at = 0; cell < players; cell++) {
    const x = (cell % side) + side,
      y = Math.floor(cell / side) + side;
    for (const step of steps) targets[at++] = ((y + step[1]) % side) * side + ((x + step[0]) % side);
  }
  const offsets = new Int32Array(players + 1).map((_, cell) => cell * steps.length);
  return { players, side, offsets, targets };
}

/** @param {number} players @param {number[]} ends */
function fromLinks(players, ends) {
  const codes = Int32Array.from(ends, (end, at) => end * players + ends[at ^ 1]).sort();
  const offsets = new Int32Array(players + 1);
  for (const end of ends) offsets[end + 1]++;
  for (let player = 0; player < players; player++) offsets[player + 1] += offsets[player];
  return { players, side: null, offsets, targets: codes.map((code) => code % players) };
}

/** One number for two players, in either order. @param {number} one @param {number} other */
const pair = (one, other) => Math.min(one, other) * 2 ** 15 + Math.max(one, other);

/** @param {number[]} ends */
const pairsIn = (ends) => new Set(range(ends.length / 2).map((link) => pair(ends[2 * link], ends[2 * link + 1])));

/** @param {() => bigint} draw @param {number} options */
const pick = (draw, options) => Number(draw() % BigInt(options));

/** @param {number} players @param {number[]} absent */
function allBut(players, absent) {
  const left = pairsIn(absent);
  return range(players).flatMap((one) =>
    range(one).flatMap((other) => (left.has(pair(one, other)) ? [] : [other, one])),
  );
}

/** @param {number} players @param {number} degree */
function ring(players, degree) {
  return range(degree / 2).flatMap((lap) => range(players).flatMap((near) => [near, (near + lap + 1) % players]));
}

/** @param {number} players @param {number} degree @param {number} rewiring @param {bigint} seed */
function smallWorld(players, degree, rewiring, seed) {
  const ends = ring(players, degree),
    linked = pairsIn(ends),
    degrees = Array(players).fill(degree);
  const rewireDraw = networkDraws(seed, 0),
    strangerDraw = networkDraws(seed, players * degree);
  for (let at = 0; at < ends.length; at += 2) {
    const near = ends[at],
      far = ends[at + 1];
    if (Number(rewireDraw() >> 11n) >= rewiring * 2 ** 53 || degrees[near] === players - 1) continue;
    let stranger = near;
    while (stranger === near || linked.has(pair(near, stranger))) stranger = pick(strangerDraw, players);
    linked.add(pair(near, stranger)).delete(pair(near, far));
    ends[at + 1] = stranger;
    degrees[far]--;
    degrees[stranger]++;
  }
  return ends;
}

/** @param {number} players @param {number} degree @param {bigint} seed @returns {number[]} */
function regular(players, degree, seed) {
  if (2 * degree >= players) return allBut(players, regular(players, players - 1 - degree, seed));
  for (let attempt = 0; ; attempt++) {
    const draw = networkDraws(seed, attempt * 2 ** 40),
      words = range(players * degree).map(draw);
    const order = range(words.length).sort((one, other) => (words[one] < words[other] ? -1 : 1));
    const drawn = order.map((end) => Math.floor(end / degree));
    const ends = drawn.map((end, at) => (at % 2 ? Math.max : Math.min)(end, drawn[at ^ 1]));
    if (removeLoopsAndRepeats(ends, draw)) return ends;
  }
}

/**
 * Swaps ends until no loop or repeat is left. False if one remains after 1,000 tries.
 * @param {number[]} ends @param {() => bigint} draw
 */
function removeLoopsAndRepeats(ends, draw) {
  const present = new Set();
  const good = range(ends.length / 2).map((link) => {
    const a = ends[2 * link],
      b = ends[2 * link + 1],
      first = !present.has(pair(a, b));
    present.add(pair(a, b));
    return first && a !== b;
  });
  for (const link of range(good.length).filter((link) => !good[link])) {
    const a = ends[2 * link],
      b = ends[2 * link + 1];
    for (let tries = 0; !good[link]; tries++) {
      if (tries === 1000) return false;
      const end = pick(draw, ends.length),
        c = ends[end],
        d = ends[end ^ 1];
      const taken = present.has(pair(a, c)) || present.has(pair(b, d));
      if (taken || a === c || b === d || pair(a, c) === pair(b, d) || !good[end >> 1]) continue;
      present.add(pair(a, c)).add(pair(b, d)).delete(pair(c, d));
      [ends[2 * link + 1], ends[end & ~1], ends[end | 1], good[link]] = [c, b, d, true];
    }
  }
  return true;
}

/** @param {number} players @param {number} joins @param {bigint} seed */
function scaleFree(players, joins, seed) {
  const ends = allBut(joins + 1, []),
    draw = networkDraws(seed, 0);
  for (let newcomer = joins + 1; newcomer < players; newcomer++) {
    const chosen = new Set();
    while (chosen.size < joins) chosen.add(ends[pick(draw, ends.length)]);
    for (const old of chosen) ends.push(old, newcomer);
  }
  return ends;
}

/** @param {number} players @param {bigint} seed */
function triangles(players, seed) {
  const ends = [0, 1, 0, 2, 1, 2],
    draw = networkDraws(seed, 0);
  for (let newcomer = 3; newcomer < players; newcomer++) {
    const at = 2 * pick(draw, ends.length / 2);
    ends.push(ends[at], newcomer, ends[at + 1], newcomer);
  }
  return ends;
}
