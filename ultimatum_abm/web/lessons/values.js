// @ts-check
// Single values of parameters, as people type them in a field or a URL.
import { sum } from "../engine/numbers.js";
import { anyOf, patchIn, positionOf, ROWS, sharesIn } from "../engine/starts.js";
import { quoted } from "../stage/words.js";
import { InputError, VOCABULARY } from "./vocabulary.js";

const SPELLINGS = new Map(
  Object.entries({
    neighborhood: "neighbourhood",
    sync: "synchronous",
    async: "asynchronous",
    true: "yes",
    1: "yes",
    false: "no",
    0: "no",
  }),
);

/** @param {unknown} value */
export const plain = (value) =>
  String(value ?? "none")
    .normalize("NFKC")
    .replaceAll("−", "-")
    .trim()
    .replace(/\s+/g, " ");

/** "Mutation rate" and "mutation-rate" are both "mutation_rate". @param {unknown} value */
export const plainName = (value) => plain(value).toLowerCase().replace(/[ -]+/g, "_");

/** The number meant by 0.25, "0,25" or "25%"; NaN if there is none. @param {unknown} value */
export function numberIn(value) {
  const text = plain(value);
  if (/^[1-9]\d{0,2},\d{3}$/.test(text)) {
    throw new InputError(
      `${quoted(text)} could mean a decimal or thousands. Write a decimal with a point, and thousands with no comma.`,
    );
  }
  const found = /^([+-]?(?:\d+[.,]?\d*|[.,]\d+)(?:e[+-]?\d{1,3})?) ?(%?)$/i.exec(text);
  return found ? Number((Number(found[1].replace(",", ".")) / (found[2] ? 100 : 1)).toPrecision(15)) : NaN;
}

/** @param {unknown} value */
export function readSeed(value) {
  if (/^\d{1,20}$/.test(plain(value)) && BigInt(plain(value)) < 2n ** 64n) return BigInt(plain(value));
  throw new InputError(
    `Seed must be a whole number from 0 to ${(2n ** 64n - 1n).toLocaleString("en")}, not ${quoted(value)}.`,
  );
}

/** A number or a choice. @param {string} name @param {unknown} value */
export function readValue(name, value) {
  const field = VOCABULARY.fields[name],
    word = SPELLINGS.get(plainName(value)) ?? plainName(value);
  if (field.choices?.includes(word)) return word;
  if (name === "network" && Object.hasOwn(VOCABULARY.networks, String(value))) return String(value);
  if (name === "game" && String(value).includes(":")) return readMatrix(String(value));
  if (field.default === null && (word === "none" || (name === "budget" && /^\+?(inf|infinity|∞)$/.test(word))))
    return null;
  if (field.range) {
    const typed = numberIn(value),
      number = field.amount ? Number(typed.toFixed(9)) : typed,
      [least, most] = field.range;
    if (typed && !number)
      throw new InputError(
        `${field.label}: ${quoted(value)} is too small, because amounts are rounded to 9 decimal places.`,
      );
    if (number >= least && number <= most && (!field.whole || Number.isInteger(number))) return number + 0;
  }
  throw new InputError(`${field.label} must be ${field.allowed}, not ${quoted(value)}.`);
}

/** A game of one's own, in the form that Explore writes in its URLs. @param {string} text */
function readMatrix(text) {
  const rows = text.split("/").map((row) => row.split(":").map(plain));
  const cells = rows.map(([, payoffs = ""]) => payoffs.split(" ").map((cell) => Number(numberIn(cell).toFixed(9))));
  const square = cells.every((row) => row.length === rows.length && row.every((cell) => Math.abs(cell) <= 1e6));
  const named = rows.every((row) => row.length === 2 && isName(row[0]));
  if (
    !square ||
    !named ||
    rows.length < 2 ||
    rows.length > 4 ||
    new Set(rows.map(([name]) => name.toLowerCase())).size < rows.length
  ) {
    throw new InputError(
      `Your own game must have 2 to 4 named rows, such as “Hawk: -1 2 / Dove: 0 1”. You gave ${quoted(text)}.`,
    );
  }
  return rows.map(([name], n) => `${name}: ${cells[n].join(" ")}`).join(" / ");
}

/** Whether it is a strategy's name, escaped as in a URL. @param {string} text */
function isName(text) {
  try {
    return /^[^+]{1,24}$/u.test(decodeURIComponent(text));
  } catch {
    return false;
  }
}

/** A set of strategies, in the game's order. @param {string} name @param {unknown} value @param {string[]} strategies */
export function readStrategies(name, value, strategies) {
  const known = new RegExp(anyOf(strategies), "gi"),
    text = plain(value);
  const chosen = (text.match(known) ?? []).map((typed) => positionOf(strategies, typed));
  if (chosen.length && /^(?:and|[ +,;&/])*$/i.test(text.replace(known, " "))) {
    return strategies.filter((_, n) => chosen.includes(n)).join("+");
  }
  throw new InputError(
    `${VOCABULARY.fields[name].label} must be one or more of ${strategies.join(", ")}, not ${quoted(value)}.`,
  );
}

/**
 * A start that the engine can use.
 * @param {unknown} value @param {string[]} strategies @param {number} players @param {number | null} side
 */
export function readStart(value, strategies, players, side) {
  const text = plain(value),
    [first, last] = [strategies[0], strategies[strategies.length - 1]];
  if (text.toLowerCase() === "random") return "random";
  if (positionOf(strategies, text) >= 0) return strategies[positionOf(strategies, text)];
  const patch = patchIn(text, strategies, players, side),
    parts = sharesIn(text, strategies);
  if (patch?.fits) return text;
  if (text.startsWith(ROWS)) {
    const rows = text.slice(ROWS.length).split("/"),
      digits = new RegExp(`^[0-${strategies.length - 1}]+$`);
    if (rows.join("").length === players && rows.every((row) => digits.test(row) && (!side || row.length === side)))
      return text;
  }
  if (patch || text.startsWith(ROWS)) throw new InputError(`The start ${quoted(text)} does not fit these players.`);
  const shares = parts.map(({ share }) => numberIn(share)),
    total = sum(shares);
  if (
    Math.abs(total - 1) <= 0.0011 &&
    Math.min(...shares) >= 0 &&
    new Set(parts.map((part) => part.strategy)).size === parts.length
  ) {
    return parts.map(({ strategy }, n) => `${strategies[strategy]}=${shares[n]}`).join(" ");
  }
  const forms = `“random”, “${last}”, shares that add up to 1 such as “${first}=0.1 ${last}=0.9”, or “cluster ${first} in ${last} side 5”`;
  throw new InputError(`Start must be ${forms}, not ${quoted(value)}.`);
}
