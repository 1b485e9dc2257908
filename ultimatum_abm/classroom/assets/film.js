// @ts-check
// Plays the class's evolution, which the server has run: each frame says who holds which strategy.
import { button } from "../../web/lessons/controls.js";
import { h, keep } from "../../web/stage/dom.js";
import { percent } from "../../web/stage/words.js";
import { dashboardLink, ranking } from "./results.js";

/** @typedef {{ pairs: number[][], size: number, frames: string, ramp: string[] }} Film */

const A_SECOND = 10;
const LISTED = 6;

/** @param {import("./desk.js").Desk} desk @param {Asked} asked */
export function filmPlayer(desk, asked) {
  const { method, four, midway } = asked.evolution,
    holder = h(".film");
  desk.line.get("film").then((film) => film && play(holder, film, asked));
  const rounding = `, where each number is rounded to H (${midway} or more) or L. `;
  return [
    holder,
    h("p.ua-hint.small", {}, `${method} `, dashboardLink("Add an investor in Explore", four), rounding),
    h(
      ".ua-row.small",
      {},
      button("Evolve again", () => desk.act("conclude", asked.key)),
    ),
  ];
}

/** @param {string[]} ramp @param {number} share */
function colourOn(ramp, share) {
  const at = share * (ramp.length - 1),
    low = Math.min(Math.floor(at), ramp.length - 2);
  /** @param {string} hex @param {number} n */
  const part = (hex, n) => parseInt(hex.slice(1 + 2 * n, 3 + 2 * n), 16);
  return [...[0, 1, 2].map((n) => part(ramp[low], n) * (low + 1 - at) + part(ramp[low + 1], n) * (at - low)), 255];
}

/** One lattice. @param {string} title @param {number} which 0 for the offer, 1 for the least accepted. @param {Film} film */
function panel(title, which, { pairs, size, ramp }) {
  const top = Math.max(50, ...pairs.flat());
  const colours = pairs.map((pair) => colourOn(ramp, pair[which] / top));
  const canvas = h("canvas", { width: size, height: size, role: "img", "aria-label": title });
  const mean = h("span"),
    picture = new ImageData(size, size);
  const scale = h("i", { style: `background: linear-gradient(to right, ${ramp})` });
  return {
    figure: h("figure", {}, h("figcaption", {}, title, mean), canvas, h(".scale", {}, "0", scale, top)),
    /** @param {Uint16Array} cells */
    draw(cells) {
      cells.forEach((held, cell) => picture.data.set(colours[held], 4 * cell));
      canvas.getContext("2d").putImageData(picture, 0, 0);
      const total = cells.reduce((sum, held) => sum + pairs[held][which], 0);
      mean.textContent = `mean ${(total / cells.length).toFixed(1)}`;
    },
  };
}

/** @param {Uint16Array} cells @param {number[][]} pairs @param {Asked} asked */
function leaders(cells, pairs, { earnings, named }) {
  const held = pairs.map((pair) => ({ pair, count: 0 }));
  cells.forEach((n) => (held[n].count += 1));
  const alive = held.filter(({ count }) => count).sort((one, other) => other.count - one.count);
  const rows = alive.slice(0, LISTED).map(({ pair: [p, q], count }) => {
    const [first, ...more] = earnings.filter((/** @type {unknown[]} */ each) => each[1] === p && each[2] === q);
    const whose = [h("bdi", {}, first?.[0]), more.length > 0 && ` +${more.length}`];
    return { cells: [...(named ? [whose] : []), p, `${q}+`, percent(count / cells.length, 0)] };
  });
  const columns = [...(named ? ["<Whose"] : []), "Offers", "Accepts", "Cells"];
  return ranking(`${alive.length} of ${pairs.length} strategies left`, columns, rows);
}

/** @param {HTMLElement} holder @param {Film} film @param {Asked} asked */
function play(holder, film, asked) {
  const frames = new Uint16Array(Uint8Array.from(atob(film.frames), (letter) => letter.charCodeAt(0)).buffer);
  const area = film.size ** 2,
    last = frames.length / area - 1;
  const panels = [panel("Offer", 0, film), panel("Least accepted", 1, film)];
  const list = h(""),
    clock = h("span.clock");
  const timeline = h("input", { type: "range", max: last, value: 0, "aria-label": "Generation" });
  const toggle = button("Play", () => run(!timer), ".ua-primary");
  let timer = 0;

  function show() {
    const at = timeline.valueAsNumber,
      cells = frames.subarray(at * area, (at + 1) * area);
    for (const each of panels) each.draw(cells);
    clock.textContent = `Generation ${at}`;
    keep(list, at, () => leaders(cells, film.pairs, asked));
  }
  function step() {
    timeline.valueAsNumber += 1;
    show();
    if (timeline.valueAsNumber === last || !holder.isConnected) run(false);
  }
  /** @param {boolean} playing */
  function run(playing) {
    clearInterval(timer);
    if (playing && timeline.valueAsNumber === last) timeline.value = 0;
    timer = playing ? setInterval(step, 1000 / A_SECOND) : 0;
    toggle.textContent = playing ? "Pause" : "Play";
  }
  timeline.oninput = () => {
    run(false);
    show();
  };
  holder.append(...panels.map((each) => each.figure), list, h(".ua-row", {}, toggle, timeline, clock));
  show();
  run(!matchMedia("(prefers-reduced-motion: reduce)").matches);
}
