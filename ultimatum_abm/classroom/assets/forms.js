// @ts-check
// The forms of a student's page.
import { h } from "../../web/stage/dom.js";

/** @param {string} words On its button. @param {(given: Record<string, any>) => Promise<unknown>} submit @param {unknown[]} fields */
export function form(words, submit, ...fields) {
  const go = h("button.ua-button.ua-primary", {}, words);
  /** @param {Event} event */
  async function onsubmit(event) {
    event.preventDefault();
    if (go.textContent !== words) return;
    go.textContent = "Sending…";
    await submit(Object.fromEntries(new FormData(node)));
    go.textContent = words;
  }
  const node = h("form", { onsubmit, autocomplete: "off" }, fields, go);
  return node;
}

/** @param {string} words @param {HTMLInputElement} control @param {string} [hint] @param {Node} [beside] */
function field(words, control, hint, beside) {
  control.id = `field-${control.name}`;
  if (hint) control.setAttribute("aria-describedby", `hint-${control.name}`);
  return h(
    ".field",
    {},
    h("label", { for: control.id }, words),
    h(".ua-row", {}, beside, control),
    hint && h("small", { id: `hint-${control.name}` }, hint),
  );
}

/** @param {string} words @param {string} hint @param {number} maxlength @param {string} [value] */
export const nameField = (words, hint, maxlength, value) =>
  field(words, h("input", { type: "text", name: "name", required: "", maxlength, value }), hint);

/**
 * The box starts empty, since a number offered by the page would anchor the class. It takes text,
 * since a box for numbers drops a comma and so makes 25 of 2,5.
 * @param {string} words @param {string} name @param {number} max @param {number} [value]
 */
export function pointsField(words, name, max, value) {
  const box = h("input.points", { type: "text", inputmode: "decimal", required: "", maxlength: 20, name, value });
  const slider = h("input", { type: "range", max, value: value ?? 0, "aria-label": `${words}: slider` });
  box.oninput = () => (slider.value = parseFloat(box.value) || 0);
  slider.oninput = () => (box.value = slider.value);
  return field(words, box, "", slider);
}

/** One setting of an investor. @param {Challenge["fields"][0] & { value: string }} setting @param {Record<string, string>} [last] */
export function settingField({ name, label, options, hint, value }, last) {
  const choices = options.map(([value, words]) => h("option", { value }, words));
  const control = choices.length ? h("select", {}, choices) : h("input", { type: "text", maxlength: 40 });
  Object.assign(control, { name, value: last?.[name] ?? value });
  return field(label, control, choices.length ? "" : hint);
}
