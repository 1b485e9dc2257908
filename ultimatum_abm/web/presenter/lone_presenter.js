// @ts-check
// The presenter with no server behind it, as on an exported site. Votes are by a show of hands.
import { stepsOf } from "../lessons/lesson_player.js";
import { withStorage } from "../lessons/progress.js";
import { ChallengeByHand, LessonSlides } from "./lesson_slides.js";
import { startOf } from "./moves.js";
import { Presenter } from "./presenter.js";

const STORED = "ultimatum:slide:1";

export class LonePresenter {
  /** @param {Lecture[]} lectures @param {Host} host */
  constructor(lectures, host) {
    /** @type {Question[]} */
    this.questions = lectures.flatMap((lecture) =>
      stepsOf(lecture).map((step) => {
        const kind = step === lecture.challenge ? "challenge" : "vote";
        return { key: step.key, title: step.title, kind, lecture, step };
      }),
    );
    /** The slide at which each question was left. @type {Map<string, string>} */
    this.left = new Map();
    this.lecture = lectures[0];
    this.step = 0;
    const go = (/** @type {Move} */ { key, slide, jump }) => {
      if (jump) this.left.clear();
      this.show(/** @type {Question} */ (this.questions.find((each) => each.key === key)), slide);
      host.went(this.lecture, this.step);
    };
    this.presenter = new Presenter(this.questions, false, go, (question) => {
      const Kind = question?.kind === "vote" ? LessonSlides : ChallengeByHand;
      return new Kind(/** @type {Question} */ (question), host);
    });
    this.node = this.presenter.node;
  }

  /** As a URL asks. A reload keeps the slide, since many clickers have an F5 key. @param {string} key Of a lecture. @param {number} step */
  open(key, step) {
    const question = this.questions.filter(({ lecture }) => lecture.key === key)[step];
    const [arrival] = /** @type {PerformanceNavigationTiming[]} */ (performance.getEntriesByType("navigation"));
    const kept = !this.left.size && arrival?.type === "reload" && withStorage((storage) => storage.getItem(STORED));
    const [slide, ...of] = (kept || "").split(" ");
    this.left.clear();
    this.show(question, of.join(" ") === question.key ? slide : undefined);
  }

  /** @param {Question} question @param {string} [wanted] */
  show(question, wanted = this.left.get(question.key) ?? startOf(question).slide ?? "") {
    const { key, lecture } = question,
      slide = wanted === "start" ? "open" : wanted;
    this.left.set(key, slide);
    withStorage((storage) => storage.setItem(STORED, `${slide} ${key}`));
    [this.lecture, this.step] = [lecture, stepsOf(lecture).findIndex((step) => step.key === key)];
    this.presenter.update({ students: [], question: { key, slide, round: 1, answered: 0 } });
  }

  pause() {
    this.presenter.pause();
  }
}
