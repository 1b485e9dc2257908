// @ts-check
// Whole runs that nobody watches, made in short slices so that the browser stays responsive.

import { Model } from "../engine/model.js";
import { mean, range } from "../engine/numbers.js";
import { networkOf } from "./vocabulary.js";

const MS_A_SLICE = 30;
let sliceBegan = 0;

/** Lets the browser draw and take clicks. A timer would be held back in a hidden tab. */
async function pause() {
  const { port1, port2 } = new MessageChannel();
  await new Promise((resolve) => {
    port1.onmessage = resolve;
    port2.postMessage(null);
  });
  port1.close();
  sliceBegan = performance.now();
}

/** The result of a whole run. @param {Settings} settings @param {number} seed @param {Network} [network] */
export async function trial(settings, seed, network = networkOf(settings, BigInt(seed))) {
  const model = new Model(settings, network, BigInt(seed));
  while (model.running) {
    model.step();
    if (performance.now() - sliceBegan > MS_A_SLICE) await pause();
  }
  return model.result();
}

/** @type {WeakMap<Challenge, Network[]>} */
const networks = new WeakMap();

/**
 * An investor's means over a challenge's seeds.
 * @param {Challenge} challenge @param {Partial<Settings>} investor
 */
export async function meansOf(challenge, investor) {
  const { opening, seeds } = challenge,
    results = [];
  const drawn = networks.get(challenge) ?? range(seeds).map((n) => networkOf(opening, BigInt(n + 1)));
  networks.set(challenge, drawn);
  for (const [n, network] of drawn.entries()) results.push(await trial({ ...opening, ...investor }, n + 1, network));
  return { fairness: mean(results.map((result) => result.fairness)), cost: mean(results.map((result) => result.cost)) };
}
