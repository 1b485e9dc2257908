// @ts-check
// Buttons and text, and a control for each parameter.
import { gameOf } from "../engine/games.js";
import { range } from "../engine/numbers.js";
import { ROWS } from "../engine/starts.js";
import { h } from "../stage/dom.js";
import { percent } from "../stage/words.js";
import { unused } from "./settings.js";
import { countedNeighbours, degreeOfAll, playersOf, VOCABULARY } from "./vocabulary.js";

/**
 * A menu if it has `options`, each [value, text] or [value, text, group]; else a field, with a slider if it has `stops`.
 * @typedef {{ value: string, options?: string[][], stops?: string[], disabled?: boolean }} Look
 */

const PAINTED = "as painted";

/** @param {string} text @param {() => void} onclick @param {string} [classes] */
export const button = (text, onclick, classes = "") =>
  h(`button.ua-button${classes}`, { type: "button", onclick }, text);

/** A teacher's text, which is never read as markup. @param {string} tag @param {string} text @param {string} language */
export const prose = (tag, text, language) =>
  text
    .split("\n\n")
    .filter(Boolean)
    .map((paragraph) => h(tag, { dir: "auto", lang: language || false }, paragraph));

/** @param {string} title @param {Node[]} parts @param {boolean} [open] */
export const fold = (title, parts, open = false) =>
  h("details", { open: open && "" }, h("summary", {}, title), h(".ua-stack", {}, ...parts));

/** A parameter's value as its control shows it. @param {string} name @param {Settings} settings */
export function textOf(name, settings) {
  if (name === "threshold" || name === "rewiring") return percent(settings[name]);
  if (name === "start" && settings.start.startsWith(ROWS)) return PAINTED;
  return String(name === "nodes" ? playersOf(settings) : (settings[name] ?? "none"));
}

/**
 * Its `refresh` shows what `look` gives, and never disturbs typing.
 * @param {string} label @param {() => Look} look @param {(entry: string) => void} commit @param {string} [help]
 */
export function control(label, look, commit, help = "") {
  const first = look(),
    named = { "aria-label": label };
  let typing = false,
    listed = "";
  const send = (/** @type {string} */ entry) => {
    typing = false;
    commit(entry);
    refresh();
  };
  const field = first.options
    ? h("select", { ...named, onchange: () => send(field.value) })
    : h("input", {
        ...named,
        type: "text",
        maxlength: 1000,
        spellcheck: "false",
        autocapitalize: "off",
        autocomplete: "off",
      });
  if (!first.options) {
    field.oninput = () => (typing = true);
    field.onblur = () => typing && send(field.value);
    field.onkeydown = (/** @type {KeyboardEvent} */ { key, isComposing }) => {
      if (key === "Enter" && typing && !isComposing) send(field.value);
      if (key === "Escape") typing = false;
      refresh();
    };
  }
  const slider = h("input", {
    type: "range",
    min: 0,
    "aria-label": `${label} slider`,
    oninput: () => send(look().stops?.[slider.value] ?? ""),
  });
  const node = h(
    `.ua-control${first.stops ? ".ua-control-slider" : ""}`,
    { title: help },
    h("label", {}, h("span", {}, label), field),
    first.stops ? slider : "",
  );

  function refresh() {
    const { value, options, stops, disabled = false } = look();
    const entries = options && (options.some(([option]) => option === value) ? options : [[value, value], ...options]);
    if (entries && listed !== String(entries)) field.replaceChildren(...grouped(entries));
    listed = String(entries);
    if (!typing && field.value !== value) field.value = value;
    const gaps = (stops ?? []).map((stop) => Math.abs(parseFloat(stop) - parseFloat(value)));
    Object.assign(slider, { max: gaps.length - 1, value: gaps.indexOf(Math.min(...gaps)), disabled });
    slider.setAttribute("aria-valuetext", value);
    field.disabled = disabled;
    node.classList.toggle("ua-off", disabled);
  }
  refresh();
  return { node, refresh };
}

/** @param {string[][]} options */
function grouped(options) {
  return [...new Set(options.map(([, , group]) => group || ""))].flatMap((label) => {
    const items = options
      .filter(([, , group]) => (group || "") === label)
      .map(([value, text]) => h("option", { value }, text));
    return label ? [h("optgroup", { label }, ...items)] : items;
  });
}

/**
 * A control that follows a playback.
 * @param {import("./playback.js").Playback} playback
 * @param {string} name
 * @param {Partial<Look> & { commit?: (entry: string) => void }} [own] In place of the usual.
 */
export function parameterControl(playback, name, own = {}) {
  const { label, help } = VOCABULARY.fields[name];
  const commit = own.commit ?? ((/** @type {string} */ entry) => entry === PAINTED || playback.set(name, entry));
  const look = () => {
    const disabled = playback.settings.every((settings) => name in unused(settings));
    const settings = playback.settings.find((each) => !(name in unused(each))) ?? playback.settings[0];
    return { value: textOf(name, settings), disabled, ...choices(name, settings), ...own };
  };
  const { node, refresh } = control(label, look, (entry) => playback.act(() => commit(entry)), help);
  playback.listeners.push(refresh);
  return node;
}

/** @param {string} name @param {Settings} settings */
function choices(name, settings) {
  const { fields, optionWords } = VOCABULARY,
    field = fields[name];
  if (name === "target" || name === "goal") {
    const { strategies } = gameOf(settings);
    const sets = range(2 ** strategies.length)
      .slice(1)
      .map((bits) => strategies.filter((_, n) => bits & (1 << n)));
    return {
      options: sets.sort((one, other) => one.length - other.length).map((set) => [set.join("+"), set.join("+")]),
    };
  }
  const offered = field.choices?.filter(
    (choice) => choice !== "hubs" || !degreeOfAll(settings) || settings.scheme === "hubs",
  );
  if (offered) return { options: offered.map((choice) => [choice, optionWords[choice] ?? choice]) };
  const degree = name === "threshold" && countedNeighbours(settings);
  const stops = degree ? range(degree + 1).map((allies) => allies / degree) : field.stops;
  return { stops: stops?.map((stop) => textOf(name, { ...settings, [name]: Number(stop.toPrecision(15)) })) };
}
