// @ts-check
// The players of a lesson's runs at their start, as still pictures with a key.
import { Board, makePalettes } from "../stage/board.js";
import { h, swatch } from "../stage/dom.js";
import { scene } from "./scene.js";
import { strategiesOf, VOCABULARY } from "./vocabulary.js";

/** @param {import("./playback.js").Playback} playback At generation 0. */
export function firstPictures(playback) {
  const strategies = strategiesOf(playback.settings[0]);
  const palette = makePalettes({ strategies, colours: VOCABULARY.stage.colours }).strategy;
  const figures = playback.names.map((name, side) => {
    const board = new Board({ brush: () => null, select() {} });
    board.draw({ ...scene(playback, side, "strategy", null), ties: null }, palette);
    board.node.classList.replace("ua-lattice", "ua-still");
    board.canvas.removeAttribute("tabindex");
    board.canvas.setAttribute("aria-label", "The players at the start");
    return h("figure", {}, name && h("figcaption", { dir: "auto" }, name), board.node);
  });
  const key = strategies.map(([name, meaning, colour]) => h("span", {}, swatch(colour), h("b", {}, name), meaning));
  return h(".ua-pictures", {}, figures, h(".ua-key", {}, key));
}
