// @ts-check
// A student's page. Forms are built once a round, so that no poll overwrites typing.
import { VOCABULARY } from "../../web/lessons/vocabulary.js";
import { h, keep, setText } from "../../web/stage/dom.js";
import { form, nameField } from "./forms.js";
import { byId, Line, say } from "./line.js";
import { dashboardLink } from "./results.js";
import { heading, KINDS, nextResults } from "./student_questions.js";

const MS_BETWEEN_POLLS = 1500;

const line = new Line("api/");
const who = h("bdi");
const [sentPlace, asking, results] = [h("", { "aria-live": "polite" }), h(".ua-stack"), h(".ua-stack")];
const [welcome, remark, receipt] = ["welcome", "remark", "receipt"].map((id) => h("", { id, role: "status" }));

/** @param {HTMLElement} place @param {any} [reply] To an action, of which the room may have more to say. */
const tell = (place, reply) => keep(place, reply?.remark, () => reply?.remark && h("p.ua-remark", {}, reply.remark));

/** @param {number} longest */
const joining = (longest) => [
  heading("Join the room"),
  form(
    "Join",
    async (given) => tell(welcome, await line.act("join", given, true)),
    nameField("Your name", "Your teacher sees it with your answers. You can use a nickname.", longest),
  ),
];

/** @param {{ words: string, query: string }} sent */
const fromTheTeacher = ({ words, query }) =>
  h(
    ".sent.ua-remark",
    {},
    h("p", {}, h("b", {}, "From the teacher: "), words),
    dashboardLink("Open it", query, ".ua-button.ua-primary"),
  );

/** @param {any} view */
function show(view) {
  const { question: q, sent, name } = view,
    kind = KINDS[q?.kind],
    lost = !name && who.textContent;
  setText(who, name ?? "");
  keep(sentPlace, sent, () => sent && fromTheTeacher(sent));
  /** @type {import("./student_questions.js").Send} */
  const send = async (action, given) => {
    const reply = await line.act(action, { question: q.key, round: q.round, ...given }, true);
    if (tell(remark, reply)) remark.scrollIntoView({ block: "nearest" });
  };
  const asked = [name, q?.key, q?.round, q?.named, q?.stage === "open" && q.slide];
  if (keep(asking, asked, () => (kind ? kind.asked(view, send) : joining(view.longest)))) {
    scrollTo(0, 0);
    for (const place of [welcome, remark]) tell(place);
    if (!line.unsent) say("problem", "");
  }
  if (lost) say("problem", "The teacher removed your name, or gave it to another browser.");
  if (!navigator.cookieEnabled) say("problem", "Allow cookies for this address.");
  for (const option of asking.querySelectorAll(".ua-choice"))
    option.setAttribute("aria-pressed", option.value === q.mine);
  const words = kind?.receipt(view),
    told = words && h("p.ua-good", {}, words);
  if (keep(receipt, told?.textContent, () => told) && line.unsent) receipt.scrollIntoView({ block: "nearest" });
  keep(results, q, () => nextResults(view));
}

asking.oninput = () => say("problem", "");
byId("header").append(who);
byId("screen").append(
  h(
    ".sheet",
    {},
    sentPlace,
    welcome,
    asking,
    byId("problem").parentNode,
    receipt,
    remark,
    results,
    h("a", { href: "../" }, "Open the dashboard"),
  ),
);
line.get("vocabulary").then((vocabulary) => {
  Object.assign(VOCABULARY, vocabulary);
  line.start(MS_BETWEEN_POLLS, show);
});
