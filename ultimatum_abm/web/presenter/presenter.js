// @ts-check
// The projector's screen: one slide, over a bar with the menu of questions, Back and Next.
import { h, setText } from "../stage/dom.js";
import { Clicker } from "./clicker.js";
import { startOf } from "./moves.js";

const SMALLEST = 0.5; // of the usual size of text

export class Presenter {
  /**
   * @param {Question[]} questions
   * @param {boolean} phones
   * @param {(move: Move) => unknown} go It must lead to a call of `update`.
   * @param {(question: Question | null) => Slides} slidesOf With none, the slide that says how to join.
   */
  constructor(questions, phones, go, slidesOf) {
    this.questions = questions;
    this.slidesOf = slidesOf;
    this.clicker = new Clicker(questions, phones, go);
    /** @type {Slides | null} */
    this.slides = null;
    /** @type {Question | null} */
    this.question = null;
    this.menu = menuOf(questions, go);
    this.count = h("p.ua-answered", { role: "status" });
    /** For a room's own buttons. */
    this.tools = h(".ua-row");
    this.place = h(".ua-slide-place");
    const bar = h(".ua-presenter-bar", {}, this.menu, this.tools, this.count, this.clicker.node);
    this.node = h(".ua-presenter", {}, this.place, bar);
    new ResizeObserver(() => this.fit()).observe(this.place);
    this.place.addEventListener("input", () => this.fit());
  }

  /** @param {ClassView} view */
  update(view) {
    const { key, slide, round, answered } = view.question,
      question = this.questions.find((each) => each.key === key && !view.joining) ?? null;
    if (!this.slides || question !== this.question) {
      this.pause();
      [this.question, this.slides] = [question, this.slidesOf(question)];
      this.place.replaceChildren(this.slides.node);
    }
    Object.assign(this.node.dataset, question ? { key, slide, round } : { key: "", slide: "join", round: "" });
    this.menu.value = key;
    const counting = question && view.students.length > 0 && slide !== "setting";
    const count = `${answered} of ${view.students.length} ${question?.kind === "challenge" ? "entered" : "answered"}`;
    setText(this.count, counting ? (round > 1 ? `Round ${round}: ` : "") + count : "");
    this.slides.update(view);
    this.clicker.update(view);
    this.fit();
  }

  /** A clicker cannot scroll, so what is too large is made smaller. A very long text also takes more of the width. */
  fit() {
    this.node.classList.remove("ua-long");
    const text = this.place.querySelector(".ua-text");
    if (text && !shrink(text, 0.7)) this.node.classList.add("ua-long");
    for (const part of this.place.querySelectorAll(".ua-text, .ua-fitted, .ua-matrices")) shrink(part, SMALLEST);
  }

  /** Stops the current slides. The next update builds them again. */
  pause() {
    this.slides?.stop?.();
    this.slides = null;
  }
}

/** @param {HTMLElement} part @param {number} least @returns {boolean} Whether it now fits. */
function shrink(part, least) {
  for (let scale = 1; scale >= least; scale -= 0.03) {
    part.style.setProperty("--fit", String(scale));
    if (part.scrollHeight <= part.clientHeight + 1 && part.scrollWidth <= part.clientWidth + 1) return true;
  }
  return false;
}

/** @param {Question[]} questions @param {(move: Move) => unknown} go */
export function menuOf(questions, go) {
  const groups = [...new Set(questions.map(({ lecture }) => lecture))].map((lecture) => {
    const option = (/** @type {Question} */ { key, title, step, optional }) => {
      const number = lecture.lessons.indexOf(/** @type {Lesson} */ (step)) + 1;
      const words = number ? `${number}. ${title}` : step ? `Challenge: ${title}` : title;
      return h("option", { value: key }, optional ? `Optional: ${words}` : words);
    };
    return h("optgroup", { label: lecture.title }, questions.filter((each) => each.lecture === lecture).map(option));
  });
  const onchange = () => go({ ...startOf(questions[menu.selectedIndex]), jump: true });
  const menu = h("select.ua-questions", { "aria-label": "Go to", onchange }, groups);
  return menu;
}
