// @ts-check
// A challenge on the projector: the teams' board beside their plot.
import { prose } from "../../web/lessons/controls.js";
import { h, keep } from "../../web/stage/dom.js";
import { board } from "./results.js";

const LISTED = 8;

/** @param {Question} question @param {import("./desk.js").Desk} desk @param {Host} host @returns {Slides} */
export function challengeSlides({ key, title, lecture, step }, desk, host) {
  const { setting, rules } = /** @type {Challenge} */ (step);
  const text = h(".ua-text"),
    plot = h(".plot");
  let wanted = "",
    drawn = "",
    drawing = false,
    crowded = false;
  /** @type {{ finalize(): void } | undefined} */
  let shown;

  /** One drawing at a time, and only of the newest board. */
  async function draw() {
    drawing = true;
    const embed = await host.charts();
    while (drawn !== wanted && plot.isConnected) {
      const target = wanted,
        holder = h("");
      const spec = await desk.line.get("plot", { question: key, width: "390" });
      const next = await embed(holder, spec, { actions: false, renderer: "svg" });
      plot.replaceChildren(holder, h("p.ua-hint", {}, crowded && `The best ${desk.marked} teams.`));
      shown?.finalize();
      [shown, drawn] = [next, target];
    }
    plot.removeAttribute("aria-busy");
  }

  return {
    node: h(".ua-learn.ua-slide.contest", {}, text, h(".ua-show", {}, plot)),
    stop: () => shown?.finalize(),
    update({ question: asked }) {
      const open = asked.slide === "open";
      keep(text, [open, asked.board, asked.reference], () => [
        h("h2", {}, "Challenge: ", h("bdi", {}, title)),
        open && h(".ua-stack.brief", {}, prose("p", setting, lecture.language), h("p", {}, rules)),
        open && h("p.ua-how", {}, "Enter an investor on your phone."),
        board(asked, undefined, LISTED),
      ]);
      wanted = JSON.stringify([asked.board, asked.slide]);
      crowded = asked.board.length > desk.marked;
      if (drawing || wanted === drawn) return;
      plot.setAttribute("aria-busy", true);
      draw().finally(() => (drawing = false));
    },
  };
}
