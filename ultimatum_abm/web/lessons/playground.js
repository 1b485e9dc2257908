// @ts-check
// An exported site's counterpart of Explore: one run, and a control for every parameter.
import { h } from "../stage/dom.js";
import { control, fold, parameterControl } from "./controls.js";
import { matrices } from "./payoffs.js";
import { Playback } from "./playback.js";
import { RunView } from "./run_view.js";
import { sameSettings, unused } from "./settings.js";
import { numberIn } from "./values.js";
import { InputError, VOCABULARY } from "./vocabulary.js";

/** @typedef {{ name: string, group: string, settings: Settings }} Preset */

const SHOW = ["play", "step", "seeds", "views", "paint", "shares", "cost", "story"];

export class Playground {
  /** @param {Preset[]} presets @param {Pick<Host, "charts">} host */
  constructor(presets, host) {
    const playback = new Playback([{ name: "", settings: presets[0].settings, seed: "1" }]);
    this.playback = playback;
    this.view = new RunView(playback, SHOW, host);
    const controls = (/** @type {string} */ names) => names.split(" ").map((name) => parameterControl(playback, name));
    // Most games and networks have no use for these.
    const occasional = (/** @type {string} */ names) =>
      controls(names).map((node, n) => {
        playback.listeners.push(() => (node.hidden = names.split(" ")[n] in unused(playback.settings[0])));
        return node;
      });
    const theory = h("input", {
      type: "checkbox",
      onchange: () => playback.act(() => (playback.withTheory = theory.checked)),
    });
    const edited = h(
      "p.ua-hint.ua-edited",
      {},
      "You changed this run after it started, so the URL does not replay it. Press Reset to make them match.",
    );
    playback.listeners.push(() => (edited.hidden = !playback.edited));
    const panel = h(
      ".ua-text",
      {},
      this.presetMenu(presets),
      h("h2", {}, "The investor"),
      h("p.ua-hint", {}, "A payment raises a score, so that neighbours copy that player."),
      ...controls("scheme target threshold theta"),
      h("h2", {}, "The players"),
      h("p.ua-hint", {}, "μ is how often they try a random strategy. K is how carelessly they copy."),
      ...controls("mutation_rate noise"),
      h("h2", {}, "The display"),
      this.own(
        "Speed",
        () => ({ value: String(playback.speed), stops: VOCABULARY.speeds.map(String) }),
        (entry) => this.setSpeed(entry),
      ),
      h(
        ".ua-control.ua-control-check",
        { title: "Dashed lines: the same game if everyone met everyone." },
        h("label", {}, theory, h("span", {}, "Well-mixed theory")),
      ),
      fold("Game and payoffs", [
        ...controls("game"),
        ...occasional("high low temptation sucker"),
        ...controls("goal"),
        matrices(playback),
      ]),
      fold("Network and update rule", [
        ...controls("network"),
        ...occasional("nodes degree rewiring"),
        ...controls("update schedule scores self_play"),
      ]),
      fold("Advanced", [
        ...controls("budget mutation_timing size start generations window stop"),
        this.own(
          "Seed",
          () => ({ value: String(playback.seeds[0]) }),
          (entry) => playback.reseed(entry),
        ),
      ]),
      edited,
    );
    this.node = h(".ua-learn.ua-playground", {}, panel, h(".ua-show", {}, this.view.node));
    playback.act(() => {});
  }

  /** A control that is not a parameter's. @param {string} label @param {() => import("./controls.js").Look} look @param {(entry: string) => void} commit */
  own(label, look, commit) {
    const { node, refresh } = control(label, look, (entry) => this.playback.act(() => commit(entry)));
    this.playback.listeners.push(refresh);
    return node;
  }

  /** @param {Preset[]} presets */
  presetMenu(presets) {
    const { playback } = this,
      options = presets.map(({ name, group }, n) => [String(n), name, group]);
    let picked = 0;
    const look = () => {
      const shown = (/** @type {Preset} */ { settings }) => sameSettings(playback.chosen[0], settings);
      const position = shown(presets[picked]) ? picked : presets.findIndex(shown);
      return { value: position < 0 ? "your own" : String(position), options };
    };
    return this.own("Scenario", look, (entry) => {
      picked = Number(entry);
      playback.load(presets[picked].settings, presets[picked].name);
    });
  }

  /** @param {string} entry */
  setSpeed(entry) {
    const speed = numberIn(entry),
      most = Math.max(...VOCABULARY.speeds);
    if (!(speed >= 1 && speed <= most)) throw new InputError(`Speed must be from 1 to ${most} generations a second.`);
    this.playback.speed = speed;
  }

  pause() {
    this.playback.act(() => this.playback.pause());
  }
}
