// @ts-check
// What the teacher's two pages share: the key, the line to the room, and its questions.
import { stepsOf } from "../../web/lessons/lesson_player.js";
import { VOCABULARY } from "../../web/lessons/vocabulary.js";
import { startOf } from "../../web/presenter/moves.js";
import { h } from "../../web/stage/dom.js";
import { byId, Line, say } from "./line.js";

export const MS_BETWEEN_POLLS = 500;

/** @typedef {NonNullable<Awaited<ReturnType<typeof openDesk>>>} Desk */

/** The key leaves the URL at once, as that may be on the projector. */
function takeKey() {
  const given = new URLSearchParams(location.hash.slice(1)).get("key");
  history.replaceState(history.state, "", location.pathname);
  if (given) localStorage.setItem("ultimatum-key", given);
  return encodeURIComponent(localStorage.getItem("ultimatum-key") ?? "");
}

/** With the wrong key, it says so and gives nothing. */
export async function openDesk() {
  const linked = new URLSearchParams(location.search).get("question");
  const line = new Line("api/teacher/", { "X-Room-Key": takeKey() });
  addEventListener("hashchange", () => takeKey() && location.reload());
  const syllabus = await line.get("syllabus");
  if (syllabus.problem) return void byId("screen").append(h("h2.sheet", {}, syllabus.problem));

  /** @type {{ lectures: Lecture[], vocabulary: Vocabulary }} */
  const { lectures, vocabulary } = await line.get("content");
  Object.assign(VOCABULARY, vocabulary);
  const steps = lectures.flatMap(stepsOf);
  /** @type {Question[]} */
  const questions = syllabus.questions.map((/** @type {any} */ question) => ({
    ...question,
    lecture: lectures.find(({ key }) => key === question.lecture),
    step: steps.find(({ key }) => key === question.key),
  }));
  /** @param {Move} move */
  const go = ({ key, slide, round, jump }) => line.act(key ? "show" : "invite", { what: key, slide, round, jump });
  const asked = questions.find(({ key }) => key === linked);
  if (linked) await go({ ...(asked ? startOf(asked) : { key: linked }), jump: true });
  if (syllabus.remark) say("problem", syllabus.remark);
  line.seen = "";
  return {
    line,
    questions,
    /** @type {boolean} */
    phones: syllabus.phones,
    /** @type {number} */
    marked: syllabus.marked,
    go,
    /** @param {string} action @param {string} [what] */
    act: (action, what = "") => line.act(action, { what }),
  };
}
