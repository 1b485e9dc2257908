// The teacher's screen, which is meant for the projector: the key never appears on it.
import { button, byId, keep, make } from "./dom.js";
import { Line } from "./line.js";
import { questionScreen } from "./teacher_questions.js";
import { joinScreen, sendScreen, studentsScreen } from "./teacher_room.js";

const TABS = {
  Join: joinScreen,
  Game: (desk) => questionScreen(desk, "game"),
  Votes: (desk) => questionScreen(desk, "vote"),
  Challenge: (desk) => questionScreen(desk, "challenge"),
  Send: sendScreen,
  Students: studentsScreen,
};

function takeKey() {
  const given = new URLSearchParams(location.hash.slice(1)).get("key");
  history.replaceState(history.state, "", location.pathname);
  if (given) localStorage.setItem("ultimatum-key", given);
  return encodeURIComponent(localStorage.getItem("ultimatum-key") ?? "");
}

// Where the teacher is lives in the browser's history, so that a reload returns there.
const desk = {
  place: { tab: "Join", chosen: {}, address: 0, ...history.state },
  go(changes) {
    history.replaceState(Object.assign(desk.place, changes), "");
    desk.asked = "";
    keep(byId("tabs"), desk.place.tab, () => Object.keys(TABS).map(tabButton));
    desk.screen = TABS[desk.place.tab](desk);
    keep(byId("screen"), [desk.place, performance.now()], () => desk.screen.parts);
    return line.refresh();
  },
  act: (action, what = "") => line.act(action, { what }),
  fetch: (what, query) => line.fetch(what, query, undefined, 120000),
  get: async (what, query) => (await desk.fetch(what, query)).json(),
};

function tabButton(tab) {
  const made = button(tab, () => desk.go({ tab }));
  if (tab === desk.place.tab) made.setAttribute("aria-current", "page");
  return made;
}

function show(view) {
  const [address] = desk.addresses[desk.place.address] ?? desk.addresses[0] ?? [""];
  const joined = `${view.students.length} joined`;
  byId("where").textContent = [address.replace("http://", ""), joined].filter(Boolean).join(" · ");
  desk.current = view.current;
  desk.screen.show(view);
}

function refused(problem) {
  keep(byId("tabs"), null, () => []);
  keep(byId("screen"), problem, () => [
    make("h2", {}, problem),
    make("p", {}, make("a", { href: "./" }, "Join as a student")),
  ]);
}

const line = new Line("api/teacher/", 500, show, {
  headers: { "X-Room-Key": takeKey() },
  query: () => ({ question: desk.asked }),
  refused,
});
addEventListener("hashchange", () => takeKey() && location.reload());
byId("problem").onclick = () => (byId("problem").textContent = "");

desk.syllabus = await desk.get("syllabus");
if (desk.syllabus.problem) {
  refused(desk.syllabus.problem);
} else {
  ({ local: desk.local, codes: desk.addresses } = await desk.get("addresses"));
  desk.current = (await desk.get("state")).current;
  await desk.go({});
  line.start();
}
