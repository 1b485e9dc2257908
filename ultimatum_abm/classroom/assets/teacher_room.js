// @ts-check
// The teacher's screens for the room itself: joining, sending a scenario, and the list of students.
import { button } from "../../web/lessons/controls.js";
import { h, keep, setText } from "../../web/stage/dom.js";
import { counted } from "../../web/stage/words.js";
import { say } from "./line.js";
import { dashboardLink } from "./results.js";

/** @typedef {import("./desk.js").Desk} Desk */

/**
 * @param {Desk} desk
 * @param {{ local: boolean, codes: string[][], chosen: number }} addresses Each code is an address and its picture.
 * @param {() => void} changed Called when another address is chosen.
 * @returns {Slides}
 */
export function joinSlide(desk, addresses, changed) {
  const { local, codes } = addresses;
  const picture = h("img"),
    written = h("p.address"),
    count = h("p.big", { role: "status" }),
    door = h(".ua-row");
  const onchange = () => {
    addresses.chosen = others.selectedIndex;
    history.replaceState({ address: addresses.chosen }, "");
    changed();
  };
  const others = h(
    "select",
    { onchange },
    codes.map(([url], n) => h("option", { selected: n === addresses.chosen }, url)),
  );
  const words = h(
    ".ua-stack",
    {},
    h("h2", {}, "Scan the code, or go to"),
    written,
    local &&
      h(
        "p.ua-problem",
        {},
        "Only this computer can reach that address. For phones, restart the server with ",
        h("code", {}, "--host 0.0.0.0"),
      ),
    count,
    door,
    codes.length > 1 && h("label.ua-hint", {}, "If it fails, try another: ", others),
  );
  return {
    node: h(".join", {}, picture, words),
    update({ students, closed }) {
      const [address, code] = codes[others.selectedIndex];
      Object.assign(picture, { src: code, alt: `QR code of ${address}` });
      const pieces = address.replace("http://", "").split(/(?=[:/]\w)/); // where a line may break
      keep(written, address, () => pieces.map((piece) => [h("wbr"), piece]));
      setText(count, `${counted(students.length, "student")} joined${closed ? "; the door is closed" : ""}`);
      const toggle = () => desk.act("door", closed ? "open" : "closed");
      keep(door, closed, () => button(closed ? "Open the door" : "Close the door", toggle));
    },
  };
}

/** @param {Desk} desk @returns {Slides} */
export function sendScreen(desk) {
  const address = h("input", { type: "text", required: "", placeholder: "?scheme=population&theta=0.3" });
  const latest = h("", { role: "status" });
  const onsubmit = (/** @type {Event} */ event) => {
    event.preventDefault();
    desk.act("send", address.value);
  };
  const node = h(
    ".sheet",
    {},
    h("h2", {}, "Send everyone a scenario"),
    h(
      "p",
      {},
      dashboardLink("Open the dashboard", ""),
      ", set it up, and press “Send this to everyone” there. Or paste its URL here.",
    ),
    h(
      "form",
      { onsubmit, autocomplete: "off" },
      h("label.field", {}, "URL of a scenario", address),
      h("button.ua-button.ua-primary", {}, "Send to everyone"),
    ),
    latest,
  );
  /** @param {{ words: string, query: string }} sent */
  const receipt = ({ words, query }) =>
    h(
      ".sent.ua-remark",
      {},
      h("p", {}, h("b", {}, "Sent: "), words, " ", dashboardLink("Open it", query)),
      button("Take it back", () => desk.act("withdraw")),
    );
  return { node, update: ({ sent }) => keep(latest, sent, () => sent && receipt(sent)) };
}

/** @param {Desk} desk @param {string} name */
async function download(desk, name) {
  try {
    const response = await desk.line.fetch(name);
    if (!response.ok) throw new Error();
    const href = URL.createObjectURL(await response.blob());
    h("a", { href, download: name }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60000);
  } catch {
    say("problem", "The download failed. Try again.");
  }
}

/** @param {Desk} desk @returns {Slides} */
export function studentsScreen(desk) {
  const giving = h(".ua-row"),
    people = h(".ua-stack"),
    teams = h(".ua-stack");
  /** @param {string} sign @param {string} label @param {string} warning @param {string} action @param {string} name */
  const offer = (sign, label, warning, action, name) =>
    h(
      "button",
      { type: "button", "aria-label": label, title: label, onclick: () => confirm(warning) && desk.act(action, name) },
      sign,
    );
  /** @param {string[]} names @param {string} noun @param {(name: string) => unknown} buttons */
  const list = (names, noun, buttons) => [
    h("h2", { tabindex: -1 }, counted(names.length, noun)),
    h(
      "ul.names",
      {},
      names
        .toSorted(new Intl.Collator([], { numeric: true }).compare)
        .map((name) => h("li", {}, h("bdi", {}, name), buttons(name))),
    ),
  ];
  const takes = "The next phone that joins under";
  /** @param {string} name @param {boolean} waiting */
  const ofStudent = (name, waiting) => [
    waiting
      ? h("small", {}, "may rejoin")
      : offer("give back", `Give back ${name}`, `${takes} the name ${name} gets its answers.`, "give_back", name),
    offer("×", `Remove ${name}`, `Remove ${name}, and delete all their answers?`, "remove", name),
  ];
  const giveAll = () => confirm(`${takes} any of these names gets its answers.`) && desk.act("give_back_all");
  const node = h(
    ".sheet",
    {},
    h(
      ".ua-row",
      {},
      button("Download the answers", () => download(desk, "answers.csv"), ".ua-primary"),
      button("Download a row for each student", () => download(desk, "students.csv"), ".ua-primary"),
    ),
    giving,
    h(
      "p.ua-hint",
      {},
      "Give a name back to a student who has changed browser, or all of them if your address has changed.",
    ),
    people,
    teams,
  );
  return {
    node,
    update({ students, given_back: waiting, teams: named }) {
      keep(giving, [students.length, waiting.length], () => [
        waiting.length < students.length && button("Give all names back", giveAll),
        waiting.length > 0 && button("Stop giving names back", () => desk.act("give_back_all", "stop")),
      ]);
      keep(people, [students, waiting], () =>
        list(students, "student", (name) => ofStudent(name, waiting.includes(name))),
      );
      /** @param {string} name */
      const ofTeam = (name) =>
        offer(
          "×",
          `Remove team ${name}`,
          `Remove the name ${name}? Its members can enter again with another name.`,
          "remove_team",
          name,
        );
      keep(teams, named, () => list(named, "team", ofTeam));
    },
  };
}
