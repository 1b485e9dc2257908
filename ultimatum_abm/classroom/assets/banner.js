import { ensureHearing } from "../../dashboard/widgets/assets/hearing.js";
import { h } from "../../web/stage/dom.js";

export default {
  async render({ model, el }) {
    await ensureHearing(model);
    const base = `${window.solara?.rootPath ?? ""}/room`;
    const key = localStorage.getItem("ultimatum-key");
    const words = h("span", { role: "status" });
    const action = h("button", { type: "button", hidden: !key });
    const link = h("a", { target: "ultimatum-room", href: key ? `${base}/teacher` : base });
    el.classList.add("ua-room");
    el.replaceChildren(link, action, words);

    if (key) {
      link.textContent = "Teacher's screen";
      action.textContent = "Send this to everyone";
      action.onclick = () => {
        words.textContent = "Sending…";
        model.send({ ask: "query" });
      };
      model.on("msg:custom", async ({ query }) => {
        const headers = { "X-Room-Key": encodeURIComponent(key) };
        const request = { method: "POST", headers, body: JSON.stringify({ what: query }) };
        const view = await fetch(`${base}/api/teacher/send`, request)
          .then((response) => response.json())
          .catch(() => ({ problem: "That was not sent. Try again." }));
        words.textContent = view.problem ?? `Sent: ${view.sent.words}`;
      });
      return;
    }

    link.textContent = "Room";
    action.textContent = "Open the teacher's scenario";
    action.onclick = () => model.send({ ask: "follow" });
    let seen = "",
      latest,
      timer,
      gone;
    async function poll() {
      const response = await fetch(`${base}/api/state?brief&seen=${seen}`);
      if (response.status !== 200) return;
      const { version, sent, asked, joined } = await response.json();
      link.textContent = joined ? `Room: ${asked}` : "Join the room";
      action.hidden = !sent;
      // What was sent before this page opened must not replace the URL that opened it.
      if (seen && sent && sent.id !== latest) {
        model.send({ ask: "follow" });
        words.textContent = "The teacher sent this.";
      }
      [seen, latest] = [version, sent?.id];
    }
    (async function again() {
      if (!document.hidden || !seen) await poll().catch(() => {});
      if (!gone) timer = setTimeout(again, 2000);
    })();
    return () => {
      gone = true;
      clearTimeout(timer);
    };
  },
};
