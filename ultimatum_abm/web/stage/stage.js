import { Board, makePalettes } from "./board.js";
import { h, menu, setText, swatch, table } from "./dom.js";
import { explain, orderInWords } from "./explain.js";
import { LiveCharts } from "./live_charts.js";
import { phasePortrait } from "./phases.js";
import { drawPortrait, PORTRAIT } from "./portrait.js";
import { amount, counted } from "./words.js";

const VIEWS = [
  ["strategy", "strategy"],
  ["score", "score"],
  ["paid", "who was paid"],
  ["changed", "who just changed"],
  ["phase", "phase portrait"],
];
const BRUSH_SIZES = [
  [0, "one player"],
  [2, "small"],
  [5, "medium"],
  [12, "large"],
];

const EVERYTHING = { tools: ["views", "paint"], numbers: ["generation", "goal", "cost"], timeline: true, story: true };

function tieNote({ count, marked, network }, generation) {
  const players = `${counted(count, "player")}${marked.length ? " (marked =)" : ""}`;
  return `For ${players}, the best neighbours ${generation ? "tied" : "will tie"}. The rule takes ${orderInWords(network)}.`;
}

// The pictures, numbers and charts of one or two runs. Its frames come from the server
// (widgets/stage.py) or from the browser's own engine (lessons/scene.js); `ask` sends the user's
// actions there, and asks for a new frame. `look` is what stays the same from frame to frame.
export class Stage {
  constructor(look, ask) {
    const fixed = { ...EVERYTHING, ...look };
    Object.assign(this, { fixed, ask, selected: null });
    const one = fixed.runs === 1;
    this.palettes = makePalettes(fixed);
    this.generation = h("b", { "data-number": "generation" });
    this.runs = Array.from({ length: fixed.runs }, (_, side) => this.makeRun(side));
    this.legend = h(".ua-legend");
    this.aside = h("p.ua-hint.ua-aside", { hidden: "" });
    this.notice = h(".ua-notice", { role: "status" });
    this.timeline = h("input", { type: "range", min: 0, max: 0, value: 0, "aria-label": "Timeline" });
    this.timeline.oninput = () => ask(["seek", Number(this.timeline.value)]);

    const clock = h(".ua-number", {}, h("span", {}, "Generation"), this.generation);
    clock.hidden = !fixed.numbers.includes("generation");
    this.charts = this.makeCharts();
    const side = h(".ua-side", {}, this.charts.node, this.makeInspector());
    this.side = side;
    const timeline = h("label.ua-timeline", {}, one ? "Timeline" : clock, this.timeline);
    this.timeline.hidden = !fixed.timeline;
    timeline.hidden = one && !fixed.timeline;
    if (one) side.prepend(h(".ua-numbers", {}, clock, ...this.runs[0].numbers), this.runs[0].story);
    const boards = this.runs.map((run) =>
      one
        ? run.board.node
        : h(".ua-run", {}, run.name, run.board.node, h(".ua-numbers", {}, ...run.numbers), run.story),
    );
    this.tools = this.makeTools();
    const field = h(
      ".ua-field",
      {},
      this.tools,
      h(".ua-lattices", {}, ...boards),
      this.brushTools,
      this.legend,
      this.aside,
      this.notice,
    );
    this.node = h(
      `.ua-stage.ua-runs-${fixed.runs}`,
      { "data-stage": fixed.token, "data-charts": fixed.kinds.length },
      field,
      side,
      timeline,
    );
    this.node.addEventListener("keydown", (event) => event.key === "Escape" && this.select(null));
  }

  makeTools() {
    const { tools, strategies } = this.fixed;
    const paints = tools.includes("paint") ? strategies.map(([name], n) => [n, `paint ${name}`]) : [];
    this.view = menu("Show", VIEWS);
    this.view.node.hidden = !tools.includes("views");
    this.view.select.onchange = () => this.select(this.view.select.value === "phase" ? null : this.selected);
    this.tool = menu("Click to", [["", "explain a player"], ...paints]);
    this.tool.node.hidden = !paints.length;
    this.tool.select.onchange = () => {
      this.brushTools.hidden = !this.tool.select.value;
      this.node.classList.toggle("ua-painting", !this.brushTools.hidden);
    };
    this.brush = menu("Brush", BRUSH_SIZES);
    const button = (text, title, wish) =>
      Object.assign(h("button", { title }, text), { onclick: () => this.ask(wish()) });
    const last = strategies.length - 1;
    this.brushTools = h(
      ".ua-tools",
      { hidden: "" },
      this.brush.node,
      button("Blank", "Start again with one strategy everywhere. Reset keeps what you then paint.", () => [
        "blank",
        Number(this.tool.select.value) === last ? 0 : last,
      ]),
      button("Remove paint", "Go back to the start as it was.", () => ["unpaint"]),
    );
    return h(".ua-tools", {}, this.view.node, this.tool.node);
  }

  makeCharts() {
    const { kinds, runs, goal, followed } = this.fixed;
    this.theoryKey = h("span", { hidden: "" }, "dashed: well mixed");
    const titles = {
      shares: ["Share of each strategy", this.theoryKey],
      goal: [goal],
      score: [followed],
      cost: [
        "Cost so far",
        h("span", {}, h("i.ua-strip"), runs === 1 ? "the investor paid" : "strips: when each paid"),
      ],
    };
    return new LiveCharts(
      this.fixed,
      kinds.map((kind) => h("p.ua-title", {}, ...titles[kind])),
    );
  }

  makeInspector() {
    const close = h("button", { "aria-label": "Close the explanation" }, "×");
    close.onclick = () => {
      this.runs[this.selected?.[0] ?? 0].board.canvas.focus({ preventScroll: true });
      this.select(null);
    };
    this.explanation = h("");
    return (this.inspector = h(
      "section.ua-inspector",
      { hidden: "", "aria-label": "The selected player" },
      close,
      this.explanation,
    ));
  }

  makeRun(side) {
    const { numbers, goal, story, followed, colours } = this.fixed;
    const run = {
      goal: h("b", { "data-number": "fairness" }),
      cost: h("b", { "data-number": "cost" }),
      score: h("b", { "data-number": "score" }),
      name: h("p.ua-title", { dir: "auto", style: `border-color:${colours.runs[side]}` }),
      story: h("p.ua-story", story ? {} : { hidden: "" }),
      board: new Board({
        brush: () => (this.tool.select.value ? Number(this.brush.select.value) : null),
        select: (player) => this.select([side, player]),
        paint: (players) => this.ask(["paint", players, Number(this.tool.select.value), side]),
      }),
    };
    const number = (key, words) =>
      h(".ua-number", numbers.includes(key) ? {} : { hidden: "" }, h("span", {}, words), run[key]);
    return Object.assign(run, {
      numbers: [number("goal", goal), number("cost", "Cost"), number("score", followed ?? "")],
    });
  }

  select(chosen) {
    this.selected = chosen;
    this.runs.forEach((run, side) => run.board.select(chosen?.[0] === side ? chosen[1] : null));
    this.ask();
  }

  async show(frame, view, seeking) {
    if (this.restarts !== undefined && frame.restarts !== this.restarts) {
      this.select(null);
      setText(this.notice, frame.notice);
      if (frame.notice) this.notice.animate({ opacity: [1, 1, 1, 0] }, 2200);
    }
    this.restarts = frame.restarts;
    const asides = new Set();
    frame.runs.forEach((run, side) => {
      const shown = this.runs[side];
      shown.board.draw(run, this.palettes[view]);
      const portrait = run.portrait?.path && phasePortrait(run.portrait);
      shown.board.portrait.replaceChildren(portrait ? drawPortrait(portrait, this.fixed.strategies) : "");
      const aside = portrait?.caveat ?? run.portrait?.problem;
      const tie = run.ties?.count && (frame.runs.length > 1 ? `${run.name}: ` : "") + tieNote(run.ties, frame.cursor);
      asides.add(aside || tie || "");
      setText(shown.score, run.followed?.score ?? "");
      for (const key of ["name", "goal", "cost", "story"]) setText(shown[key], run[key]);
    });
    setText(this.generation, amount(frame.cursor));
    this.timeline.max = frame.horizon;
    this.timeline.style.setProperty("--run", `${(100 * frame.latest) / frame.horizon}%`);
    if (!seeking) this.timeline.value = frame.cursor;
    setText(this.aside, [...asides].join(" ").trim());
    if (this.aside.textContent || !frame.playing) this.aside.hidden = !this.aside.textContent; // no jumping in mid-play
    this.showLegend(view, frame);
    this.showCell(frame.runs.find((run) => run.cell)?.cell);
    if (frame.data) {
      if (frame.data.theory) this.theoryKey.hidden = !frame.data.theory.length;
      await this.charts.update(frame);
      this.charts.node.dataset.generation = frame.cursor;
    }
  }

  showLegend(view, { runs, cursor }) {
    const { strategies, colours } = this.fixed;
    const each = (key) => runs.map((run) => run[key].toLocaleString("en")).join(" and ");
    const entries = {
      strategy: () => strategies.map(([name, words, colour]) => [colour, name, words]),
      changed: () => [
        ...strategies.map(([name, , colour]) => [colour, "", `just became ${name}`]),
        [colours.grey, "", "no change"],
      ],
      paid: () => [
        [colours.paid, each("paid"), cursor ? "paid in this generation" : "about to be paid"],
        [colours.grey, "", "not paid"],
      ],
      score: () => [[`linear-gradient(90deg,${colours.ramp});width:90px`, "", `score from ${each("scores")}`]],
      phase: () => [
        [`${PORTRAIT.path};height:4px`, "", "this run"],
        [`${PORTRAIT.theory};height:4px`, "", "dashes and arrows: well mixed"],
      ],
    }[view]();
    const key = JSON.stringify(entries);
    if (key === this.legendKey) return;
    this.legendKey = key;
    this.legend.replaceChildren(
      ...entries.map(([colour, name, words]) => h("span", {}, swatch(colour), h("b", {}, name), words)),
    );
  }

  showCell(facts) {
    this.inspector.hidden = !facts;
    if (!facts) return;
    const cell = explain(
      facts,
      this.fixed.strategies.map(([, meaning]) => meaning),
    );
    this.explanation.replaceChildren(
      h("p.ua-title", {}, cell.title),
      h("p", {}, cell.lead),
      cell.rows.length ? table(cell.header, cell.rows) : "",
      ...cell.notes.map((note) => h("p", {}, note)),
    );
  }
}
