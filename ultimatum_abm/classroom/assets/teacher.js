// @ts-check
// The teacher's screen, which is meant for the projector: neither the key nor the notes reach it.
import { button } from "../../web/lessons/controls.js";
import { ChallengeByHand, LessonSlides } from "../../web/presenter/lesson_slides.js";
import { Presenter } from "../../web/presenter/presenter.js";
import { h, keep, setText } from "../../web/stage/dom.js";
import { challengeSlides } from "./challenge_slides.js";
import { MS_BETWEEN_POLLS, openDesk } from "./desk.js";
import { matrixSlides, offerSlides } from "./game_slides.js";
import { byId, loadCharts } from "./line.js";
import { dashboardLink } from "./results.js";
import { joinSlide, sendScreen, studentsScreen } from "./teacher_room.js";

/** @type {Host} */
const host = { charts: loadCharts, contested: async () => false, went() {} };

/** @param {import("./desk.js").Desk} desk */
async function teach(desk) {
  const { questions, phones, go, line } = desk,
    where = h("p.where");
  /** @type {{ local: boolean, codes: string[][], chosen: number }} */
  const addresses = { ...(await line.get("addresses")), chosen: history.state?.address ?? 0 };
  const presenter = new Presenter(questions, phones, go, (question) => {
    if (!question) return joinSlide(desk, addresses, () => show(latest));
    if (question.kind === "vote") return new LessonSlides(question, host);
    if (question.kind === "matrix") return matrixSlides(question, host);
    if (question.kind === "game") return offerSlides(question, desk);
    return phones ? challengeSlides(question, desk, host) : new ChallengeByHand(question, host);
  });
  /** @type {Record<string, Slides>} */
  const screens = { Join: presenter, Present: presenter, Send: sendScreen(desk), Students: studentsScreen(desk) };
  const tabs = h("nav.ua-tabs", { "aria-label": "Screens" });
  /** @type {ClassView} */
  let latest;
  let screen = screens.Present;

  /** @param {string} name */
  function tab(name) {
    const onclick = () => {
      screen = screens[name];
      if (screen === presenter && (name === "Join") !== latest.joining) go(latest.joining ? latest.question : {});
      else show(latest);
    };
    const current = screen === screens[name] && (screen !== presenter || (name === "Join") === latest.joining);
    return h("button", { type: "button", onclick, "aria-current": current && "page" }, name);
  }

  /** @param {ClassView} view */
  function show(view) {
    latest = view;
    const { question: asked, students, joining } = view,
      [address] = addresses.codes[addresses.chosen] ?? addresses.codes[0];
    if (phones) setText(where, `${address.replace("http://", "")} · ${students.length} joined`);
    if (!screen.node.isConnected) byId("screen").replaceChildren(screen.node);
    keep(tabs, [Object.values(screens).indexOf(screen), joining], () => phones && Object.keys(screens).map(tab));
    const again = () =>
      confirm("Begin a new round? The answers of this round stay in the download.") && desk.act("reset", asked.key);
    const used = asked.answered > 0 && !joining && asked.slide !== "setting";
    keep(presenter.tools, [asked.key, used], () => used && button("New round", again));
    screen.update(view);
  }

  const notes = h("button", { type: "button" }, "Notes");
  notes.onclick = () => open(`${document.baseURI}notes`, "ultimatum-notes", "popup,width=560,height=720");
  byId("header").append(tabs, notes, dashboardLink("Dashboard", ""), where);
  line.start(MS_BETWEEN_POLLS, show);
}

openDesk().then((desk) => desk && teach(desk));
