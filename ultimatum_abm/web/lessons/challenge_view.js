// @ts-check
// A lecture's challenge: set an investor, have it scored, and at last ask for the reference.
import { h, setText, table } from "../stage/dom.js";
import { amount, capitalised, percent } from "../stage/words.js";
import { button, fold, parameterControl, prose } from "./controls.js";
import { matrices } from "./payoffs.js";
import { Playback } from "./playback.js";
import { RunView } from "./run_view.js";
import { checkEntry, investorInBrief, referenceOf, score, shareReached, valuesOf } from "./scoring.js";
import { edited } from "./settings.js";
import { standings } from "./standings.js";
import { meansOf } from "./trials.js";
import { InputError } from "./vocabulary.js";

/** @typedef {import("./scoring.js").Attempt} Attempt */

const MOST_ATTEMPTS = 12;
const THETAS = [0, 0.05, 0.1, 0.15, 0.2, 0.3, 0.4, 0.6, 0.8, 1, 1.5, 2, 3, 4, 6, 10, 20];

export class ChallengeView {
  /** @param {Challenge} challenge @param {string} language @param {import("./progress.js").Progress} progress @param {Host} host */
  constructor(challenge, language, progress, host) {
    this.challenge = challenge;
    this.progress = progress;
    this.host = host;
    /** The latest first. @type {Attempt[]} */
    this.attempts = [];
    /** The grid's investors, as far as they have been tried. @type {import("./scoring.js").Outcome[]} */
    this.others = [];
    this.revealed = this.stopped = false;
    const settings = progress.drafts.get(challenge.key) ?? challenge.opening;
    const playback = new Playback([{ name: "", settings, seed: "1" }], { speed: 40 });
    this.view = new RunView(playback, ["play", "goal", "cost", "story"], host);

    const thetas = [...new Set([...THETAS, ...challenge.grid.map(({ theta }) => theta ?? 0)])].sort(
      (one, other) => one - other,
    );
    const controls = challenge.fields.map(({ name, options }) => {
      const own = options.length ? { options } : name === "theta" ? { stops: thetas.map(String) } : {};
      return parameterControl(playback, name, { ...own, commit: (entry) => this.adjust(name, entry) });
    });
    const about = h("p.ua-hint", {}, challenge.about_threshold[settings.scheme]);
    playback.listeners.push(() => setText(about, challenge.about_threshold[playback.settings[0].scheme]));
    controls[challenge.fields.findIndex(({ name }) => name === "threshold")].append(about);
    this.verdict = h(".ua-verdict", { role: "status" });
    this.table = h(".ua-attempts");
    const ask = button("Show the reference", () => this.work(() => this.reveal()));
    this.reference = h(".ua-stack", {}, h(".ua-row", {}, ask));
    this.plot = h(".ua-standings", { hidden: "" });
    this.node = h(
      ".ua-step.ua-contest",
      {},
      h(
        ".ua-text",
        {},
        h("h2", {}, "Challenge: ", h("bdi", { lang: language || false }, challenge.title)),
        ...prose("p", challenge.setting, language),
        h("p", {}, challenge.rules),
        h(".ua-stack", {}, ...controls),
        button("Score my investor", () => this.work(() => this.submit()), ".ua-primary"),
        this.verdict,
        fold("The payoffs", [matrices(playback)]),
      ),
      h(".ua-show", {}, this.view.node, h(".ua-scores", {}, h(".ua-stack", {}, this.table, this.reference), this.plot)),
    );
    /** @type {Promise<void>} */
    this.working = Promise.resolve();
    this.work(() => this.restore());
  }

  /** Does one piece of work after another, so that no attempt overtakes an earlier one. @param {() => Promise<void>} task */
  work(task) {
    this.node.setAttribute("aria-busy", true);
    const done = this.working.then(task).finally(() => this.working === done && this.node.removeAttribute("aria-busy"));
    this.working = done;
  }

  /** Always from the start, so that the run on show is one of those that are scored. @param {string} name @param {string} entry */
  adjust(name, entry) {
    const { playback } = this.view,
      { settings, remark } = edited(playback.chosen[0], name, entry);
    checkEntry(this.challenge, settings);
    playback.load(settings, "");
    playback.remark = remark;
    this.progress.drafts.set(this.challenge.key, settings);
  }

  async restore() {
    const { challenge, progress } = this,
      { playback } = this.view;
    for (const typed of (progress.attempts.get(challenge.key) ?? []).slice(0, MOST_ATTEMPTS)) {
      this.table.replaceChildren(h("p.ua-hint", {}, "Scoring your earlier attempts again…"));
      try {
        this.attempts.push(await score(challenge, typed));
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        this.verdict.replaceChildren(h("p.ua-warning", {}, `An earlier attempt was left out. ${error.message}`));
      }
    }
    if (this.attempts.length && !progress.drafts.has(challenge.key))
      playback.act(() => playback.load(this.attempts[0].settings, ""));
    this.showAttempts();
    if (progress.revealed.has(challenge.key) && !(await this.host.contested(challenge.key))) await this.showReference();
  }

  /** Scores the investor in the controls, and shows its first run from the start. */
  async submit() {
    const { challenge, progress } = this,
      { playback } = this.view,
      [settings] = playback.chosen;
    this.verdict.replaceChildren(h("p.ua-hint", {}, `Trying it on ${challenge.seeds} runs…`));
    const attempt = await score(challenge, valuesOf(challenge, settings));
    const others = this.attempts.filter(({ values }) => JSON.stringify(values) !== JSON.stringify(attempt.values));
    const worst = Math.min(...others.map(({ points }) => points));
    // The oldest of the worst goes, so the best stays.
    const dropped = others.findLastIndex(({ points }) => points === worst);
    if (others.length >= MOST_ATTEMPTS) others.splice(dropped, 1);
    this.attempts = [attempt, ...others];
    const typed = this.attempts.map(({ values }) => values);
    progress.change(() => progress.attempts.set(challenge.key, typed));
    this.verdict.replaceChildren(
      attempt.points
        ? h("p.ua-good", {}, `Points: ${amount(attempt.points)}. ${attempt.why}`)
        : h("p.ua-warning", {}, attempt.why),
    );
    this.verdict.scrollIntoView({ block: "nearest" });
    this.showAttempts();
    if (this.revealed) await this.drawPlot();
    playback.act(() => {
      playback.load(playback.chosen[0], "");
      if (!this.stopped) playback.play();
    });
  }

  showAttempts() {
    const rows = this.attempts.map(({ settings, fairness, cost, points }) => [
      investorInBrief(settings),
      shareReached(fairness),
      amount(Math.round(cost)),
      amount(points),
    ]);
    const header = ["Your investors", capitalised(this.challenge.word), "Cost", "Points"];
    this.table.replaceChildren(rows.length ? table(header, rows) : "");
  }

  async reveal() {
    const { key } = this.challenge;
    this.reference.querySelector("[role=alert]")?.remove();
    if (await this.host.contested(key)) {
      return this.reference.append(
        h("p.ua-problem", { role: "alert" }, "The class is still competing. Your teacher will show the reference."),
      );
    }
    this.progress.change(() => this.progress.revealed.add(key));
    await this.showReference();
    this.reference.firstChild.focus();
  }

  async showReference() {
    const { challenge } = this,
      { fairness, cost } = await referenceOf(challenge);
    const outcome = `${shareReached(fairness)} ${challenge.word} for ${amount(Math.round(cost))}`;
    const key = `The green band is ${percent(challenge.reach)} or more. Within it, further left is cheaper. Grey dots are other investors.`;
    this.reference.replaceChildren(
      h(
        "p.ua-remark.ua-reference",
        { tabindex: -1 },
        `The reference is ${investorInBrief(challenge.reference)}: ${outcome}. ${challenge.about_reference}`,
      ),
      h("p.ua-hint", {}, key),
    );
    if (!this.revealed) this.survey();
    this.revealed = true;
    this.plot.hidden = false;
    await this.drawPlot();
  }

  async survey() {
    for (const investor of this.challenge.grid) {
      if (this.stopped) return;
      this.others.push(await meansOf(this.challenge, investor));
      await this.drawPlot();
    }
  }

  async drawPlot() {
    const reference = await referenceOf(this.challenge);
    const [best] = [...this.attempts].sort((one, other) => other.points - one.points || other.fairness - one.fairness);
    this.plot.replaceChildren(standings(this.challenge, this.others, reference, best));
  }

  stop() {
    this.stopped = true;
    this.view.stop();
  }
}
