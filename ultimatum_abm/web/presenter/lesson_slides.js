// @ts-check
// A lesson on the projector: its setting, the vote, the tally, the run and the answer.
import { ChallengeView } from "../lessons/challenge_view.js";
import { prose } from "../lessons/controls.js";
import { slidersOf, viewOf } from "../lessons/lesson_view.js";
import { matrices } from "../lessons/payoffs.js";
import { firstPictures } from "../lessons/pictures.js";
import { Playback } from "../lessons/playback.js";
import { Progress } from "../lessons/progress.js";
import { h, keep, setText } from "../stage/dom.js";
import { Hands } from "./hands.js";
import { roundsOf, tally } from "./tally.js";

/** The first pictures and the payoffs of some runs. @param {Pick<Lesson, "runs" | "follow">} lesson */
export function setUp({ runs, follow }) {
  if (!runs.length) return "";
  const playback = new Playback(runs, { follow });
  return h(`.ua-set-up.ua-of-${runs.length}`, {}, firstPictures(playback), matrices(playback));
}

export class LessonSlides {
  /** @param {Question} question @param {Host} host */
  constructor({ step, lecture }, host) {
    this.lesson = /** @type {Lesson} */ (step);
    this.host = host;
    this.prose = (/** @type {string} */ tag, /** @type {string} */ text) => prose(tag, text, lecture.language);
    /** @type {import("../lessons/run_view.js").RunView | null} */
    this.run = null;
    this.started = false;
    /** @type {ClassView | null} */
    this.view = null;
    this.hands = new Hands(this.lesson, () => this.view && this.showVotes(this.view));
    this.before = h(".ua-stack");
    this.votes = h(".ua-votes");
    this.after = h(".ua-stack.ua-explained");
    this.problem = h("p.ua-problem", { role: "alert", hidden: "" });
    this.show = h(".ua-show");
    const text = h(
      ".ua-text",
      {},
      this.prose("h2", this.lesson.title),
      this.before,
      this.votes,
      this.problem,
      this.after,
    );
    this.node = h(".ua-learn.ua-slide", {}, text, this.lesson.runs.length > 0 && this.show);
  }

  /** @param {ClassView} view */
  update(view) {
    const { lesson } = this,
      { slide } = view.question,
      staged = slide !== "setting" && slide !== "open";
    this.view = view;
    keep(this.before, slide, () => [
      !staged && this.prose(slide === "open" ? "p.ua-reminder" : "p", lesson.setting),
      slide !== "setting" && this.prose("h3", lesson.question),
    ]);
    this.showVotes(view);
    if (lesson.runs.length) this.showRun(staged, staged && slide !== "revealed");
    keep(this.after, slide === "concluded", () =>
      slide === "concluded"
        ? [
            this.prose("p", lesson.explanation),
            this.run && slidersOf(lesson, this.run.playback),
            h(
              ".ua-sources",
              {},
              lesson.sources.map((source) => this.prose("p.ua-hint", source)),
            ),
          ]
        : [],
    );
  }

  /** Nobody sees how the others vote until the vote is closed. @param {ClassView} view */
  showVotes({ question: asked, students }) {
    const { options, answer } = this.lesson,
      { hands } = this,
      { slide } = asked;
    const byHand = !students.length,
      counting = byHand && (slide === "open" || slide === "revealed");
    const rounds = slide === "open" ? [] : byHand ? hands.rounds : roundsOf(asked);
    keep(this.votes, [slide, byHand, hands.problem, rounds.map((round) => round.tally)], () => {
      if (slide === "setting") return [];
      const marks = {
        answer: slide === "concluded" ? answer : null,
        beside: (/** @type {number} */ n) => counting && hands.boxes[n],
      };
      const how = byHand ? "Raise your hand for one of these." : "Vote on your phone.";
      return [
        tally(options, rounds, marks),
        slide === "open" && h("p.ua-how", {}, how),
        slide === "revealed" &&
          !rounds.length &&
          !hands.problem &&
          h("p.ua-hint", {}, "If you counted the hands, type the numbers."),
      ];
    });
    setText(this.problem, counting ? hands.problem : "");
    this.problem.hidden = !this.problem.textContent;
  }

  /** @param {boolean} staged Whether the still pictures have made way for the run. @param {boolean} moving */
  showRun(staged, moving) {
    const { lesson } = this;
    if (this.started && !moving) this.show.builtFor = ""; // Back undoes the run
    keep(this.show, staged, () => {
      this.stop();
      this.started = false;
      this.run = staged ? viewOf({ ...lesson, partners: [] }, new Progress(), this.host) : null;
      return this.run?.node ?? setUp(lesson);
    });
    if (moving && !this.started && this.run) start(this.run, lesson);
    this.started = moving;
  }

  stop() {
    this.run?.stop();
  }
}

/**
 * Does what the lesson has a student do: play, or else step, or else ask about a player.
 * @param {import("../lessons/run_view.js").RunView} run @param {Lesson} lesson
 */
async function start(run, { show, follow }) {
  const { playback, stage } = run;
  if (show.includes("play")) playback.act(() => playback.atEnd || playback.play());
  else if (show.includes("step")) playback.act(() => playback.step());
  else {
    await run.draw();
    stage.select([0, follow ?? stage.runs[0].board.shape.first]);
  }
}

/** With no phones, the teacher tries the investors that the class calls out. */
export class ChallengeByHand {
  /** @param {Question} question @param {Host} host */
  constructor({ step, lecture }, host) {
    this.progress = new Progress();
    this.key = /** @type {Challenge} */ (step).key;
    this.make = () => new ChallengeView(/** @type {Challenge} */ (step), lecture.language, this.progress, host);
    /** @type {ChallengeView | null} */
    this.shown = null;
    this.node = h(".ua-learn.ua-slide.ua-by-hand");
  }

  /** @param {ClassView} view */
  update({ question: { slide } }) {
    keep(this.node, slide, () => {
      this.stop();
      this.progress.revealed[slide === "concluded" ? "add" : "delete"](this.key);
      this.shown = this.make();
      return this.shown.node;
    });
  }

  stop() {
    this.shown?.stop();
  }
}
