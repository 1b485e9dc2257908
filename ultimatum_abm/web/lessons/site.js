// @ts-check
// An exported site: the lesson player, the playground and the presenter, each with its own URL.
import { LonePresenter } from "../presenter/lone_presenter.js";
import { h, setText } from "../stage/dom.js";
import { LessonPlayer } from "./lesson_player.js";
import { queryFor, readLink } from "./links.js";
import { Playground } from "./playground.js";
import { sameSettings } from "./settings.js";
import { InputError, VOCABULARY } from "./vocabulary.js";

/** @typedef {LessonPlayer | Playground | LonePresenter} Part */

const MS_BETWEEN_ADDRESSES = 350; // a dragged slider could exceed Safari's limit on changes of the URL

class Site {
  /** @param {{ lectures: Lecture[], presets: import("./playground.js").Preset[], remark: string }} content */
  constructor({ lectures, presets, remark }) {
    this.lectures = lectures;
    const charts = async () => /** @type {any} */ (window).vegaEmbed;
    const host = { charts, contested: async () => false, went: () => this.moved() };
    this.player = new LessonPlayer(lectures, host);
    this.presenter = new LonePresenter(lectures, host);
    /** @type {Part | null} */
    this.shown = null;
    this.makePlayground = () => new Playground(presets, { charts });
    /** @type {Playground | null} */
    this.playground = null;
    this.timer = 0;
    this.message = h("p", { role: "status", hidden: "" });
    this.place = h("main.ua-learn-place");
    this.tabs = ["Lessons", "Playground", "Present"].map((name, n) => {
      const onclick = () => {
        const { lecture, step } = this.shown === this.presenter ? this.presenter : this.player;
        const part = n === 1 ? this.explored() : n ? this.presenter : this.player;
        if (!(part instanceof Playground)) part.open(lecture.key, Math.max(0, step));
        this.show(part);
        this.moved();
      };
      return h(n === 2 ? "button.ua-for-projectors" : "button", { type: "button", onclick }, name);
    });
    document.querySelector("header")?.append(h("nav.ua-tabs", { "aria-label": "Tabs" }, ...this.tabs));
    document.getElementById("waiting")?.replaceWith(remark && h("p.ua-warning", {}, remark), this.message, this.place);
    window.addEventListener("popstate", () => this.followAddress());
  }

  /** The playground, which is made when it is first needed. */
  explored() {
    if (this.playground) return this.playground;
    const playground = this.makePlayground();
    playground.playback.listeners.push(() => {
      this.timer ||= setTimeout(() => {
        this.timer = 0;
        if (playground.node.isConnected) this.writeAddress("replaceState");
      }, MS_BETWEEN_ADDRESSES);
    });
    this.playground = playground;
    return playground;
  }

  /** @param {Part} part */
  show(part) {
    if (part === this.shown) return;
    this.shown?.pause();
    this.shown = part;
    this.place.replaceChildren(part.node);
    for (const [n, each] of [this.player, this.playground, this.presenter].entries())
      this.tabs[n].setAttribute("aria-current", each === part ? "page" : "false");
  }

  /** @param {string} text @param {string} kind */
  say(text, kind) {
    setText(this.message, text);
    Object.assign(this.message, { hidden: !text, className: kind });
  }

  moved() {
    this.say("", "");
    this.writeAddress("pushState");
  }

  /** @param {"pushState" | "replaceState"} how */
  async writeAddress(how) {
    const part = this.shown ?? this.player;
    const query =
      part instanceof Playground
        ? await queryFor(part.playback.chosen[0], part.playback.seeds[0])
        : `tab=${part === this.player ? "learn" : "present"}&lecture=${encodeURIComponent(part.lecture.key)}&step=${part.step + 1}`;
    try {
      if (location.search !== `?${query}`) history[how](null, "", `?${query}`);
    } catch {
      // In a course platform's frame, the page may have no URL of its own.
    }
  }

  async followAddress() {
    try {
      const { lecture, step = 0, present, settings, seed, remark } = await readLink(location.search, this.lectures);
      const lessons = present ? this.presenter : this.player;
      if (lecture) lessons.open(lecture, step);
      else if (settings) {
        const { playback } = this.explored();
        const same = seed === playback.seeds[0] && sameSettings(playback.chosen[0], settings);
        if (!same) playback.act(() => playback.load(settings, "", seed));
      }
      this.show(lecture ? lessons : this.explored());
      this.say(remark, "ua-remark");
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      if (!this.player.shown) this.player.open(this.lectures[0].key, 0);
      this.show(this.player);
      this.say(`This URL cannot be used, so the lessons are shown. ${error.message}`, "ua-problem");
    }
  }
}

const content = JSON.parse(document.getElementById("content")?.textContent ?? "");
Object.assign(VOCABULARY, content.vocabulary);
new Site(content).followAddress();
