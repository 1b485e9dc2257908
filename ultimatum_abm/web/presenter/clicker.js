// @ts-check
// Next and Back, as two buttons and as the keys that a clicker sends.
import { h, setText } from "../stage/dom.js";
import { movesFrom } from "./moves.js";

/** @type {Record<string, "next" | "back">} */
const KEYS = {
  ArrowRight: "next",
  ArrowDown: "next",
  PageDown: "next",
  ArrowLeft: "back",
  ArrowUp: "back",
  PageUp: "back",
};
const MS_OF_A_DOUBLE_CLICK = 500;

export class Clicker {
  /** @param {Question[]} questions @param {boolean} phones @param {(move: Move) => unknown} go */
  constructor(questions, phones, go) {
    this.movesFrom = (/** @type {ClassView} */ view) => movesFrom(questions, view, phones);
    this.go = go;
    /** @type {ReturnType<typeof movesFrom>} */
    this.moves = {};
    /** Each press starts from where the one before it arrived. @type {Promise<unknown>} */
    this.pressed = Promise.resolve();
    this.lastNext = -Infinity;
    this.remark = h("p.ua-hasty", { role: "status" });
    /** @param {"next" | "back"} way @param {string} classes */
    const button = (way, classes) =>
      h(`button.ua-button${classes}`, {
        type: "button",
        onclick: (/** @type {UIEvent} */ event) => this.press(way, event),
      });
    this.back = Object.assign(button("back", ".ua-back"), { textContent: "Back" });
    this.next = button("next", ".ua-primary.ua-next");
    this.node = h(".ua-clicker", {}, this.remark, this.back, this.next);

    // A control that was merely clicked must not take the arrows away from the clicker.
    let tabbed = false;
    addEventListener("pointerdown", () => (tabbed = false), true);
    const listen = (/** @type {KeyboardEvent} */ event) => {
      const { key, altKey, ctrlKey, metaKey, shiftKey } = event,
        target = /** @type {Element} */ (event.target);
      tabbed ||= key === "Tab";
      const wanted = target.matches(tabbed ? "input, select, canvas" : ".ua-control [type=text]");
      if (!KEYS[key] || altKey || ctrlKey || metaKey || shiftKey || !this.node.isConnected) return;
      if (wanted && key.startsWith("Arrow")) return;
      event.preventDefault();
      event.stopPropagation();
      this.press(KEYS[key], event);
    };
    addEventListener("keydown", listen, true);
  }

  /** A second Next at once would close a vote or give away an answer. @param {"next" | "back"} way @param {UIEvent} event */
  press(way, event) {
    const again = event.detail > 1 || /** @type {KeyboardEvent} */ (event).repeat;
    const hasty = way === "next" && (again || event.timeStamp - this.lastNext < MS_OF_A_DOUBLE_CLICK);
    setText(this.remark, hasty ? "Two quick presses count as one." : "");
    if (hasty) return this.remark.animate({ opacity: [1, 1, 1, 0] }, 2500);
    this.lastNext = way === "next" ? event.timeStamp : -Infinity;
    const move = () => this.moves[way] && this.go(this.moves[way]);
    this.pressed = this.pressed.then(move, move);
  }

  /** @param {ClassView} view */
  update(view) {
    this.moves = this.movesFrom(view);
    setText(this.next, this.moves.next?.words ?? "End of the lecture");
    this.next.disabled = !this.moves.next;
    this.back.disabled = !this.moves.back;
  }
}
