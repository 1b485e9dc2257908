// @ts-check
// One lesson: its question beside the runs that settle it.
import { h } from "../stage/dom.js";
import { button, fold, parameterControl, prose, textOf } from "./controls.js";
import { matrices, oneGame } from "./payoffs.js";
import { firstPictures } from "./pictures.js";
import { Playback } from "./playback.js";
import { RunView } from "./run_view.js";
import { onTorus, strategiesOf } from "./vocabulary.js";

export class LessonView {
  /**
   * @param {Lesson} lesson
   * @param {string} language
   * @param {import("./progress.js").Progress} progress
   * @param {Host} host
   * @param {HTMLElement} onward The way to the next step.
   */
  constructor(lesson, language, progress, host, onward) {
    const { key, title, setting, question, options } = lesson;
    this.lesson = lesson;
    this.progress = progress;
    this.onward = onward;
    this.prose = (/** @type {string} */ tag, /** @type {string} */ text) => prose(tag, text, language);
    this.view = lesson.runs.length ? viewOf(lesson, progress, host) : null;
    this.options = options.map((option, n) => {
      const choice = button(option, () => this.change(() => progress.predictions.set(key, n)), ".ua-option");
      return Object.assign(choice, { dir: "auto" }, language && { lang: language });
    });
    this.task = h(".ua-task", { role: "status" });
    const reveal = () => {
      this.change(() => progress.revealed.add(key));
      this.after.querySelector("[tabindex]").focus();
    };
    this.revealButton = button(lesson.answer === null ? "Confirm my choice" : "Show the answer", reveal, ".ua-primary");
    this.sliders = h(".ua-stack.ua-sliders");
    this.after = h(".ua-stack.ua-after", {}, this.revealButton);
    this.node = h(
      this.view ? ".ua-step" : ".ua-step.ua-words-only",
      {},
      h(
        ".ua-text",
        {},
        ...this.prose("h2", title),
        h(".ua-stack.ua-setting", {}, ...this.prose("p", setting)),
        this.view ? preview(this.view.playback) : "",
        h(".ua-stack.ua-question", {}, ...this.prose("h3", question)),
        h(".ua-stack.ua-options", { role: "group", "aria-label": "Your prediction" }, ...this.options),
        this.task,
        this.after,
      ),
      this.view ? h(".ua-show", {}, this.view.node) : "",
    );
    this.refresh();
  }

  /** @param {() => unknown} action */
  change(action) {
    this.progress.change(action);
    this.refresh();
  }

  refresh() {
    const { lesson, progress } = this,
      prediction = lesson.options[progress.predictions.get(lesson.key) ?? -1];
    const revealed = prediction !== undefined && progress.revealed.has(lesson.key);
    this.options.forEach((option, n) => {
      option.setAttribute("aria-pressed", lesson.options[n] === prediction);
      option.disabled = revealed;
    });
    this.revealButton.disabled = prediction === undefined;
    const prompt = lesson.answer === null ? "Choose one." : "Make your prediction first.";
    this.task.replaceChildren(...(prediction === undefined ? [h("p", {}, prompt)] : this.prose("p", lesson.task)));
    this.node.classList.toggle("ua-revealed", revealed);
    if (revealed) this.showAnswer(prediction);
  }

  /** @param {string} prediction */
  showAnswer(prediction) {
    const { options, answer, explanation, sources, setting, task } = this.lesson;
    const option = (/** @type {string} */ words) => h("span", {}, "“", h("bdi", {}, words), "”");
    const right = answer !== null && options[answer] === prediction;
    const verdict =
      answer === null ? [] : right ? [" That is right."] : [" The answer is ", option(options[answer]), "."];
    if (this.view) this.sliders.append(...slidersOf(this.lesson, this.view.playback));
    const again = fold("The setting again", this.prose("p", `${setting}\n\n${task}`));
    again.classList.add("ua-again");
    this.after.replaceChildren(
      h(
        answer === null ? "p.ua-remark" : right ? "p.ua-good" : "p.ua-warning",
        { tabindex: -1 },
        "You chose ",
        option(prediction),
        ".",
        ...verdict,
      ),
      ...this.prose("p", explanation),
      this.sliders,
      h(".ua-stack.ua-onward", {}, this.onward),
      h(".ua-sources", {}, ...sources.flatMap((source) => this.prose("p.ua-hint", source))),
      setting || task ? again : "",
    );
  }

  stop() {
    this.view?.stop();
  }
}

/** @param {Lesson} lesson @param {import("./progress.js").Progress} progress @param {Host} host */
export function viewOf(lesson, progress, host) {
  const playback = new Playback(lesson.runs, lesson);
  playback.withTheory = lesson.show.includes("theory");
  const view = new RunView(playback, lesson.show, host),
    game = lesson.partners.length ? oneGame(lesson, playback, progress) : "";
  if (game || lesson.show.includes("payoffs")) {
    view.stage.side.prepend(
      h(
        ".ua-payoffs",
        {},
        game,
        matrices(playback, () => progress.games.get(lesson.key)),
      ),
    );
  }
  return view;
}

/** The start is chosen from a menu here, as its forms are hard to guess. @param {Lesson} lesson @param {Playback} playback */
export function slidersOf({ sliders, runs: [{ settings }] }, playback) {
  const names = strategiesOf(settings).map(([name]) => name),
    [first, last] = [names[0], names[names.length - 1]];
  const starts = new Map([
    [textOf("start", settings), textOf("start", settings)],
    [`${first}=0.9 ${last}=0.1`, `random, with 90% ${first}`],
    ["random", "random, with equal shares"],
  ]);
  const commit = (/** @type {string} */ entry) =>
    playback.set("start", entry === textOf("start", settings) ? settings.start : entry);
  return sliders.map((name) =>
    parameterControl(playback, name, name === "start" ? { options: [...starts], commit } : {}),
  );
}

/**
 * On a phone the first pictures come with the rules, since the stage comes only after the
 * prediction. A lattice of noise would tell nothing.
 * @param {Playback} playback
 */
function preview(playback) {
  const noise = playback.settings.every(
    (each) => onTorus(each) && (each.start === "random" || each.start.includes("=")),
  );
  return noise ? "" : h(".ua-preview", {}, firstPictures(playback));
}
