// @ts-check
// A show of hands, which the teacher may count and type in. The browser's tab keeps the counts.
import { withStorage } from "../lessons/progress.js";
import { h } from "../stage/dom.js";

export class Hands {
  /** @param {Lesson} lesson @param {() => void} changed */
  constructor({ key, options }, changed) {
    const nameOf = (/** @type {string} */ option) => `ultimatum:hands:1:${key}:${option}`;
    /** @type {HTMLInputElement[]} */
    this.boxes = options.map((option) => {
      const box = h("input.ua-hands", {
        type: "text",
        inputmode: "numeric",
        pattern: " *\\d{0,4} *",
        autocomplete: "off",
        placeholder: "hands",
        "aria-label": `Hands for ${option}`,
        value: withStorage((storage) => storage.getItem(nameOf(option))) ?? "",
      });
      box.oninput = () => {
        withStorage((storage) => storage.setItem(nameOf(option), box.value));
        changed();
      };
      return box;
    });
  }

  get problem() {
    return this.boxes.every(({ validity }) => validity.valid)
      ? ""
      : "Type the number of hands as a whole number, up to 9999.";
  }

  /** There is none until something has been counted. */
  get rounds() {
    const tally = this.boxes.map(({ value }) => Number(value));
    return !this.problem && tally.some(Boolean) ? [{ tally }] : [];
  }
}
