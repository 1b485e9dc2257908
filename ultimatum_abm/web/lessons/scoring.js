// @ts-check
// An entry to a challenge, scored as course/challenge.py scores it for the room.
import { round } from "../engine/numbers.js";
import { amount, percent } from "../stage/words.js";
import { textOf } from "./controls.js";
import { edited } from "./settings.js";
import { meansOf } from "./trials.js";
import { InputError } from "./vocabulary.js";

/** @typedef {{ fairness: number, cost: number }} Outcome */
/** @typedef {Outcome & { settings: Settings, values: Record<string, string>, points: number, why: string }} Attempt */

/** Rounded down, so that a near miss never reads as the goal. @param {number} share */
export const shareReached = (share) => `${(Math.floor(Number((share * 1000).toFixed(6))) / 10).toFixed(1)}%`;

/** @param {Partial<Settings>} investor */
export const investorInBrief = ({ scheme, target, threshold = 0, theta = 0 }) =>
  `${scheme}, ${target}, threshold ${percent(threshold)}, θ ${amount(theta)}`;

/** @param {Challenge} challenge @param {Settings} settings */
export const valuesOf = ({ fields }, settings) =>
  Object.fromEntries(fields.map(({ name }) => [name, textOf(name, settings)]));

/** Refuses an investor that the challenge does not allow. @param {Challenge} challenge @param {Settings} settings */
export function checkEntry({ fields, most_theta }, settings) {
  for (const { name, label, hint, options } of fields) {
    const allowed = options.length ? options.some(([value]) => value === settings[name]) : settings[name] <= most_theta;
    if (!allowed) throw new InputError(`${label} must be ${hint}.`);
  }
}

/** @type {WeakMap<Challenge, Promise<Outcome>>} */
const references = new WeakMap();

/** @param {Challenge} challenge */
export function referenceOf(challenge) {
  const outcome = references.get(challenge) ?? meansOf(challenge, challenge.reference);
  references.set(challenge, outcome);
  return outcome;
}

/** @param {Challenge} challenge @param {Record<string, string>} typed @returns {Promise<Attempt>} */
export async function score(challenge, typed) {
  const settings = challenge.fields.reduce(
    (so, { name }) => edited(so, name, typed?.[name] ?? "").settings,
    challenge.opening,
  );
  checkEntry(challenge, settings);
  const { fairness, cost } = await meansOf(challenge, settings),
    toBeat = (await referenceOf(challenge)).cost;
  const reached = `${shareReached(fairness)} ${challenge.word}`,
    attempt = { settings, values: valuesOf(challenge, settings), fairness, cost };
  if (fairness >= challenge.reach && !(cost && toBeat))
    return { ...attempt, points: 100, why: `It reached ${reached}, and it or the reference cost nothing.` };
  if (fairness >= challenge.reach) {
    const times = (cost / toBeat).toLocaleString("en", { minimumFractionDigits: 2, maximumFractionDigits: 2 });
    return {
      ...attempt,
      points: Math.max(1, round((100 * toBeat) / cost)),
      why: `It reached ${reached} for ${times} times the reference's cost.`,
    };
  }
  if (cost)
    return { ...attempt, points: 0, why: `No points: it reached ${reached}, but needs ${percent(challenge.reach)}.` };
  const cause = settings.theta ? "its threshold was never met" : "its payment is 0";
  return { ...attempt, points: 0, why: `No points: it paid nobody, because ${cause}. It reached ${reached}.` };
}
