// @ts-check
// One or two runs under a viewer's control. They behave as Explore's do.
import { gameOf } from "../engine/games.js";
import { range } from "../engine/numbers.js";
import { ROWS } from "../engine/starts.js";
import { amount } from "../stage/words.js";
import { textOf } from "./controls.js";
import { Recording } from "./recording.js";
import { edited, sameSettings } from "./settings.js";
import { readSeed } from "./values.js";
import { InputError, VOCABULARY } from "./vocabulary.js";

const GO_ON_FOR = 500;
const MS_A_FRAME = 6; // of stepping; what cannot be done in that time is dropped

export class Playback {
  /** @param {Run[]} runs @param {{ speed?: number, follow?: number | null, time_axis?: string }} [lesson] */
  constructor(runs, { speed = 20, follow = null, time_axis = "linear" } = {}) {
    this.names = runs.map((run) => run.name);
    this.speed = speed;
    this.follow = follow;
    this.logTime = time_axis === "log";
    this.playing = this.withTheory = false;
    this.problem = this.remark = this.notice = "";
    this.cursor = this.restarts = this.owed = this.lastTick = 0;
    /** How many generations were chosen, before Go on added to them. */
    this.length = runs[0].settings.generations;
    /** The starts from before the brush was used. @type {string[] | null} */
    this.unpainted = null;
    /** @type {(() => void)[]} */
    this.listeners = [];
    this.recordings = runs.map((run) => new Recording(run.settings, BigInt(run.seed), follow));
  }

  get settings() {
    return this.recordings.map(({ model }) => model.settings);
  }

  get seeds() {
    return this.recordings.map(({ model }) => model.seed);
  }

  /** The settings without the generations that Go on added. */
  get chosen() {
    return this.settings.map((settings) => ({ ...settings, generations: this.length }));
  }

  get latest() {
    return Math.max(...this.recordings.map(({ model }) => model.generation));
  }

  get edited() {
    return this.recordings.some(({ marks }) => marks.length);
  }

  get atEnd() {
    return this.cursor === this.latest && !this.recordings.some(({ model }) => model.running);
  }

  /** Carries out a user's action; a mistake becomes a message. @param {() => void} action */
  act(action) {
    this.problem = this.remark = "";
    try {
      action();
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      this.problem = error.message;
    }
    for (const listener of this.listeners) listener();
  }

  play() {
    this.makeRoom();
    [this.playing, this.owed, this.lastTick] = [true, 1, performance.now()];
  }

  pause() {
    this.playing = false;
  }

  step() {
    this.playing = false;
    this.makeRoom();
    this.advance();
  }

  reset() {
    this.restart(this.chosen, this.unpainted ? "Back at your painted start" : "Back at the start");
  }

  /** Two runs keep the difference between their seeds. @param {unknown} [typed] By default, one at random. */
  reseed(typed = Math.floor(Math.random() * 1e9)) {
    const shift = readSeed(typed) - this.seeds[0];
    this.restart(
      this.chosen,
      `Restarted with seed ${readSeed(typed)}`,
      this.seeds.map((seed) => BigInt.asUintN(64, seed + shift)),
    );
  }

  /** Shows another scenario altogether. @param {Settings} settings @param {string} notice @param {bigint} [seed] */
  load(settings, notice, seed = this.seeds[0]) {
    this.restart([settings], notice, [seed]);
    this.unpainted = null;
  }

  /** @param {number} generation */
  seek(generation) {
    this.playing = false;
    this.cursor = Math.max(...this.recordings.map((recording) => recording.frameAt(generation).generation));
  }

  /** Sets a parameter of every run, from the latest generation on if it can. @param {string} name @param {unknown} entry */
  set(name, entry) {
    const { label, restarts } = VOCABULARY.fields[name],
      needsRestart = restarts || name === "goal";
    const before = needsRestart ? this.chosen : this.settings,
      edits = before.map((settings) => edited(settings, name, entry));
    const after = edits.map(({ settings }) => settings);
    this.remark = edits[0].remark;
    if (after.every((settings, side) => sameSettings(settings, before[side]))) return;
    if (needsRestart || after[0].generations < this.latest) {
      this.restart(after, `${label} changed: restarted`);
      if (name !== "goal") this.unpainted = null; // those may not fit any more
    } else if (!this.latest) this.restart(after, null);
    else {
      this.recordings.forEach((recording, side) => {
        recording.model.settings = after[side];
        if (name !== "generations" && name !== "window") recording.mark(name, `${label} ${textOf(name, after[side])}`);
      });
      this.cursor = this.latest;
      if (name === "generations") this.length = after[0].generations;
    }
  }

  /**
   * Paints both of two runs, to keep a comparison fair. At generation 0 this changes their start.
   * @param {number[]} players @param {number} strategy @param {number} side The run that was touched.
   */
  paint(players, strategy, side) {
    const { id } = this.recordings[side].model.network,
      alike = this.recordings.filter(({ model }) => model.network.id === id);
    for (const recording of alike) recording.paint(players, strategy);
    this.cursor = this.latest;
    if (this.latest) return;
    const starts = this.recordings.map(({ model: { network, strategies, settings } }) => {
      const width = network.side ?? network.players;
      const rows = range(network.players / width).map((row) =>
        strategies.subarray(row * width, (row + 1) * width).join(""),
      );
      return network.id === id ? ROWS + rows.join("/") : settings.start;
    });
    this.startWith(starts, null);
  }

  /** Starts again with one strategy everywhere, to paint on. @param {number} strategy */
  blank(strategy) {
    const name = gameOf(this.settings[0]).strategies[strategy];
    this.startWith(
      this.names.map(() => name),
      `All ${name}: paint a shape`,
    );
  }

  unpaint() {
    this.startWith(
      this.unpainted ?? this.settings.map(({ start }) => (start.startsWith(ROWS) ? "random" : start)),
      "Paint removed",
    );
    this.unpainted = null;
  }

  /** Runs the generations that are due. */
  tick() {
    const now = performance.now(),
      speed = this.logTime ? Math.min(this.speed, 3 + this.cursor / 3) : this.speed;
    this.owed += (Math.min(now - this.lastTick, 500) / 1000) * speed;
    this.lastTick = now;
    while (this.owed >= 1 && !this.atEnd) {
      this.advance();
      this.owed = performance.now() - now < MS_A_FRAME ? this.owed - 1 : this.owed % 1;
    }
    if (this.atEnd) this.act(() => this.pause());
  }

  advance() {
    const later = this.recordings.map(
      ({ frames }) => frames.find((frame) => frame.generation > this.cursor)?.generation ?? Infinity,
    );
    if (this.cursor === this.latest) for (const recording of this.recordings) recording.step();
    this.cursor = Math.min(...later, this.latest);
  }

  makeRoom() {
    if (!this.atEnd) return;
    if (this.recordings.every(({ model }) => model.settled))
      throw new InputError("This run has ended, because nothing can change any more. Press Reset.");
    const [, most] = VOCABULARY.fields.generations.range ?? [],
      generations = Math.min(this.latest + GO_ON_FOR, most);
    if (this.latest >= most)
      throw new InputError(`In a browser, a run stops at ${amount(most)} generations. Press Reset.`);
    for (const { model } of this.recordings) model.settings = { ...model.settings, generations };
  }

  /** @param {string[]} starts @param {string | null} notice */
  startWith(starts, notice) {
    this.unpainted ??= this.settings.map(({ start }) => start);
    this.restart(
      this.chosen.map((settings, side) => ({ ...settings, start: starts[side] })),
      notice,
    );
  }

  /**
   * With no notice, the viewer is not disturbed: the selection and Play stay as they are.
   * @param {Settings[]} settings @param {string | null} notice @param {bigint[]} [seeds]
   */
  restart(settings, notice, seeds = this.seeds) {
    this.recordings = settings.map((each, side) => new Recording(each, seeds[side], this.follow));
    [this.cursor, this.length] = [0, settings[0].generations];
    if (notice !== null) [this.notice, this.playing, this.restarts] = [notice, false, this.restarts + 1];
  }
}
