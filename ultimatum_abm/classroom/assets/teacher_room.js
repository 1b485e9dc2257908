// The teacher's screens for the room itself. Each gives its `parts`, and a `show` for every view.
import { button, byId, counted, keep, make, pageLink } from "./dom.js";

export function joinScreen(desk) {
  const [address, code] = desk.addresses[desk.place.address] ?? desk.addresses[0] ?? [];
  const pieces = address.replace("http://", "").split(/(?=[:/]\w)/); // where a line may break
  const count = make("p.big", { role: "status" }), door = make("div.row");
  const others = make(
    "select",
    { onchange: () => desk.go({ address: others.selectedIndex }) },
    desk.addresses.map(([url]) => make("option", { selected: url === address }, url)),
  );
  return {
    parts: make(
      "div.join",
      {},
      make("img", { src: code, alt: `QR code of ${address}` }),
      make(
        "div.stack",
        {},
        make("h2", {}, "Scan the code, or go to"),
        make("p.address", {}, pieces.map((piece) => [make("wbr"), piece])),
        desk.local &&
          make(
            "p.problem",
            {},
            "Only this computer can reach that address. For phones, start again with ",
            make("code", {}, "--host 0.0.0.0"),
          ),
        count,
        door,
        desk.addresses.length > 1 && make("label.hint", {}, "If it fails, try another: ", others),
      ),
    ),
    show({ students, closed }) {
      const words = `${counted(students.length, "student")} joined`;
      keep(count, [words, closed], () => (closed ? `${words}; the door is closed` : words));
      keep(door, closed, () =>
        button(closed ? "Open the door" : "Close the door", () =>
          desk.act("door", closed ? "open" : "closed"),
        ),
      );
    },
  };
}

export function sendScreen(desk) {
  const address = make("input", { required: true, placeholder: "?scheme=population&theta=0.3" });
  const latest = make("div", { role: "status" });
  const onsubmit = (event) => {
    event.preventDefault();
    desk.act("send", address.value);
  };
  return {
    parts: [
      make("h2", {}, "Send everyone a scenario"),
      make(
        "p",
        {},
        pageLink("Open the simulation", ""),
        ", set it up, and press “Send this to everyone” there. Or paste its address here.",
      ),
      make(
        "form",
        { onsubmit, autocomplete: "off" },
        make("label.field", {}, "Address of a scenario", address),
        make("button.primary", {}, "Send to everyone"),
      ),
      latest,
    ],
    show: ({ sent }) =>
      keep(latest, sent, () =>
        sent &&
        make(
          "div.sent",
          {},
          make("p", {}, make("b", {}, "Sent: "), sent.words, " ", pageLink("Open it", sent.query)),
          button("Take it back", () => desk.act("withdraw")),
        ),
      ),
  };
}

async function download(desk) {
  try {
    const href = URL.createObjectURL(await (await desk.fetch("answers.csv")).blob());
    make("a", { href, download: "answers.csv" }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60000);
  } catch {
    byId("problem").textContent = "The download did not get through. Try again.";
  }
}

export function studentsScreen(desk) {
  const people = make("div"), teams = make("div");
  const list = (title, names, action, warning) => [
    make("h2", { tabIndex: -1 }, title),
    make(
      "ul.names",
      {},
      names.map((name) => {
        const remove = button("×", () => confirm(warning(name)) && desk.act(action, name));
        remove.setAttribute("aria-label", `Remove ${action === "remove" ? "" : "team "}${name}`);
        return make("li", {}, make("bdi", {}, name), remove);
      }),
    ),
  ];
  const sorted = (names) => [...names].sort(new Intl.Collator([], { numeric: true }).compare);
  return {
    parts: [
      make("div.row", {}, button("Download the answers", () => download(desk), ".primary")),
      people,
      teams,
    ],
    show(view) {
      const names = sorted(view.students), named = sorted(view.teams);
      keep(people, names, () =>
        list(counted(names.length, "student"), names, "remove", (name) => {
          return `Remove ${name}, and delete all their answers?`;
        }),
      );
      keep(teams, named, () =>
        list(counted(named.length, "team"), named, "remove_team", (name) => {
          return `Remove the name ${name}? Its members can enter again under another.`;
        }),
      );
    },
  };
}
