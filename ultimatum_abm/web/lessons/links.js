// @ts-check
// A site's URLs. They have the same keys as the dashboard's: see dashboard/state/links.py.
import { ROWS } from "../engine/starts.js";
import { quoted } from "../stage/words.js";
import { stepsOf } from "./lesson_player.js";
import { departures, readSettings, unused, withTrueThreshold } from "./settings.js";
import { plain, plainName, readSeed } from "./values.js";
import { InputError, VOCABULARY } from "./vocabulary.js";

const TRACKERS = /^(utm_|fbclid|gclid)/; // added by mail and chat programs
const PACKED = "painted."; // then the start's text, compressed
const MOST_UNPACKED = 2e5;

/**
 * @param {string} query @param {Lecture[]} lectures
 * @returns {Promise<{ lecture?: string, step?: number, present?: boolean, settings?: Settings, seed?: bigint, remark: string }>}
 *   A lecture and its step; or settings and a seed; or neither, for the playground as it stands.
 */
export async function readLink(query, lectures) {
  /** @type {Map<string, string>} */
  const values = new Map();
  for (const [typed, value] of new URLSearchParams(query)) {
    const name = plainName(typed);
    if (TRACKERS.test(name)) continue;
    if ((values.get(name) ?? value) !== value) throw new InputError(`It gives ${name} two values.`);
    values.set(name, value);
  }
  const runKeys = [...Object.keys(VOCABULARY.fields), "seed"],
    ofARun = runKeys.some((name) => values.has(name));
  const tab = plainName(values.get("tab") ?? (ofARun ? "explore" : "learn"));
  if (!["learn", "explore", "present"].includes(tab))
    throw new InputError(`On this site, tab must be learn, explore or present, not ${quoted(tab)}.`);
  // A course platform may add keys of its own, so these are named and not refused.
  const others = [...values.keys()].filter(
    (name) => !["tab", ...(tab === "explore" ? runKeys : ["lecture", "step"])].includes(name),
  );
  const remarks = others.length ? [`This site ignores ${others.map(quoted).join(", ")} in the URL.`] : [];
  if (tab === "present") return { ...readPlace(values, lectures), present: true, remark: remarks.join("") };
  if (tab === "learn") return { ...readPlace(values, lectures), remark: remarks.join("") };
  if (!ofARun) return { remark: remarks.join("") };

  const start = values.get("start");
  if (start?.startsWith(PACKED)) values.set("start", await unpacked(start.slice(PACKED.length)));
  const { settings, remark } = withTrueThreshold(readSettings(Object.fromEntries(values)));
  const ignored = Object.keys(unused(settings)).filter((name) => name in departures(settings));
  if (ignored.length) remarks.push(`These parameters have no effect on this run: ${ignored.join(", ")}.`);
  if (settings.scheme !== "none" && !values.has("target") && !settings.goal.split("+").includes(settings.target)) {
    remarks.push(`The investor pays ${settings.target}, which works against the goal ${settings.goal}.`);
  }
  return { settings, seed: readSeed(values.get("seed") ?? 1), remark: [...remarks, remark].join(" ").trim() };
}

/** @param {Map<string, string>} values @param {Lecture[]} lectures */
function readPlace(values, lectures) {
  const keys = lectures.map(({ key }) => key),
    typed = plain(values.get("step") ?? 1);
  // In the dashboard, a URL of Learn that names no lecture means the paper's.
  const usual = (values.has("tab") || values.has("step")) && keys.includes("fairness") ? "fairness" : keys[0];
  const lecture = plain(values.get("lecture") || usual).toLowerCase();
  if (!keys.includes(lecture))
    throw new InputError(`lecture must be one of ${keys.join(", ")}, not ${quoted(lecture)}.`);
  const steps = stepsOf(lectures[keys.indexOf(lecture)]).length,
    step = Number(typed) - 1;
  if (!/^\d+$/.test(typed) || step < 0 || step >= steps)
    throw new InputError(`step must be from 1 to ${steps}, not ${quoted(typed)}.`);
  return { lecture, step };
}

/** @param {Settings} settings @param {bigint} seed */
export async function queryFor(settings, seed) {
  const values = Object.entries({ ...departures(settings), seed }).map(([name, value]) => [name, String(value)]);
  const query = new URLSearchParams(values);
  if (settings.start.startsWith(ROWS)) {
    const packed = new Blob([settings.start]).stream().pipeThrough(new CompressionStream("deflate"));
    const letters = Array.from(new Uint8Array(await new Response(packed).arrayBuffer()), (byte) =>
      String.fromCharCode(byte),
    );
    query.set("start", PACKED + btoa(letters.join("")).replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", ""));
  }
  return query.toString();
}

/** @param {string} text */
async function unpacked(text) {
  try {
    const bytes = Uint8Array.from(atob(text.replaceAll("-", "+").replaceAll("_", "/")), (letter) =>
      letter.charCodeAt(0),
    );
    const start = await new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate"))).text();
    if (start.length <= MOST_UNPACKED) return start;
  } catch {
    // The message below says it.
  }
  throw new InputError("Its painted start is damaged. Perhaps only a part of the URL was copied.");
}
