// @ts-check
// The teacher's notes, for a second window or device. They follow the projector, and can move it.
import { button, fold, prose } from "../../web/lessons/controls.js";
import { Clicker } from "../../web/presenter/clicker.js";
import { menuOf } from "../../web/presenter/presenter.js";
import { roundsOf, tally } from "../../web/presenter/tally.js";
import { h, keep } from "../../web/stage/dom.js";
import { MS_BETWEEN_POLLS, openDesk } from "./desk.js";
import { byId } from "./line.js";

/** @type {Record<string, Record<string, string>>} */
const SHOWN = {
  vote: {
    setting: "the setting",
    open: "the vote",
    revealed: "the tally",
    running: "the run",
    concluded: "the answer",
  },
  challenge: { open: "the entries", revealed: "the teams' investors", concluded: "the reference" },
  game: { open: "the rules", revealed: "the results", concluded: "the evolution" },
};

/** @param {Question} question @param {string} notes @param {ClassView} view */
function sheet({ kind, title, lecture, step }, notes, { joining, question: asked, students }) {
  const { question, options, answer, task, explanation } = /** @type {Partial<Lesson>} */ (kind === "vote" ? step : {});
  /** @param {string} heading @param {string} [text] */
  const part = (heading, text) => text && [h("h3", {}, heading), prose("p", text, lecture.language)];
  const shown = joining ? "how to join" : (SHOWN[kind] ?? SHOWN.game)[asked.slide];
  const count = students.length ? ` ${asked.answered} of ${students.length} have answered.` : "";
  const choices = options ?? asked.options;
  return [
    h("h2", { dir: "auto" }, title),
    h("p.ua-hint", {}, `The projector shows ${shown}.${count}`),
    h(".ua-remark.ua-stack.own-notes", {}, prose("p", notes || "There are no notes for this step.", lecture.language)),
    part("The question", question),
    choices && tally(choices, students.length ? roundsOf(asked) : [], { answer }),
    part("What to try", task),
    part("The explanation", explanation),
  ];
}

/** The code holds the key, so it is drawn only when it is asked for. @param {string[][]} codes */
function otherDevice(codes) {
  const pictures = codes.map(([url, code]) =>
    h("figure", {}, h("img", { src: code, alt: "QR code" }), h("figcaption", {}, url)),
  );
  const words = codes.length
    ? "Scan this where no student can see it: it holds your key."
    : "Only this computer can reach the server. For another device, restart it with --host 0.0.0.0.";
  return fold("Read these on another device", [h("p", {}, words), pictures]);
}

/** @param {import("./desk.js").Desk} desk */
async function follow({ line, questions, phones, go }) {
  const { notes, codes } = await line.get("notes");
  const clicker = new Clicker(questions, phones, go),
    menu = menuOf(questions, go),
    now = h(".ua-stack");
  // A new window opens where the old one is, which may be the projector.
  const uncover = () => cover.replaceWith(h(".sheet", {}, now, otherDevice(codes)));
  const cover = h(
    ".sheet",
    {},
    h("h2", {}, "Keep this window off the projector"),
    h("p", {}, "It shows your notes, the answer, and the votes as they come in. Move it to your own screen first."),
    button("Show my notes", uncover, ".ua-primary"),
  );
  byId("header").append(menu);
  byId("screen").append(cover, clicker.node);
  line.start(MS_BETWEEN_POLLS, (/** @type {ClassView} */ view) => {
    const { key } = view.question,
      question = /** @type {Question} */ (questions.find((each) => each.key === key));
    menu.value = key;
    clicker.update(view);
    keep(now, view, () => sheet(question, notes[key], view));
  });
}

openDesk().then((desk) => desk && follow(desk));
