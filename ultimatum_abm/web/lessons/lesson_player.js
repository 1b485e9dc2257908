// @ts-check
// The lesson player: lectures to choose among, and one of their steps. Learn and a site both show it.
import { h } from "../stage/dom.js";
import { ChallengeView } from "./challenge_view.js";
import { button, control } from "./controls.js";
import { LessonView } from "./lesson_view.js";
import { Progress } from "./progress.js";

/** @param {Lecture} lecture */
export const stepsOf = ({ lessons, challenge }) => (challenge ? [...lessons, challenge] : lessons);

export class LessonPlayer {
  /** @param {Lecture[]} lectures @param {Host} host */
  constructor(lectures, host) {
    this.lectures = lectures;
    this.host = host;
    this.progress = new Progress();
    this.lecture = lectures[0];
    /** Counted from 0. */
    this.step = -1;
    /** @type {LessonView | ChallengeView | null} */
    this.shown = null;
    const options = lectures.map(({ key, title }) => [key, title]);
    this.menu = control(
      "Lecture",
      () => ({ value: this.lecture.key, options }),
      (key) => this.go(key, 0),
    );
    this.menu.node.hidden = lectures.length === 1;
    this.numbers = h(".ua-numbered");
    this.handout = h("a.ua-handout", { hidden: "" }, "Handout to print");
    const problem = this.progress.problem && h("p.ua-problem", { role: "alert" }, this.progress.problem);
    this.contents = h(
      "nav.ua-contents",
      { "aria-label": "Lectures and lessons" },
      this.menu.node,
      this.numbers,
      this.handout,
      problem,
    );
    this.node = h(".ua-learn", {}, this.contents);
  }

  /** Shows a step, as a URL asks. If it is already shown, it is left as it is. @param {string} key @param {number} step */
  open(key, step) {
    if (key === this.lecture.key && step === this.step) return;
    const lecture = this.lectures.find((each) => each.key === key) ?? this.lecture,
      { lessons, challenge, language, handout } = lecture;
    if (lecture !== this.lecture || this.step < 0) {
      const numbers = stepsOf(lecture).map(({ title }, n) =>
        Object.assign(
          button(n < lessons.length ? String(n + 1) : "Challenge", () => this.go(key, n)),
          { title },
        ),
      );
      this.numbers.replaceChildren(...numbers);
    }
    [this.lecture, this.step] = [lecture, step];
    for (const [n, number] of [...this.numbers.children].entries()) number.setAttribute("aria-current", n === step);
    this.menu.refresh();
    if (handout) Object.assign(this.handout, { hidden: false, href: encodeURIComponent(handout) });

    const next = () => {
      this.go(key, step + 1);
      Object.assign(this.node.querySelector("h2"), { tabIndex: -1 }).focus({ preventScroll: true });
    };
    const onward =
      step + 1 < stepsOf(lecture).length
        ? button("Next", next, ".ua-primary")
        : h("p.ua-hint", {}, "This was the last lesson.");
    this.shown?.stop();
    this.shown?.node.remove();
    this.shown =
      step === lessons.length && challenge
        ? new ChallengeView(challenge, language, this.progress, this.host)
        : new LessonView(lessons[step], language, this.progress, this.host, onward);
    this.node.append(this.shown.node);
    this.node.scrollTo(0, 0);
  }

  /** The student's own move. @param {string} key @param {number} step */
  go(key, step) {
    this.open(key, step);
    this.host.went(this.lecture, step);
  }

  pause() {
    const playback = this.shown?.view?.playback;
    playback?.act(() => playback.pause());
  }
}
