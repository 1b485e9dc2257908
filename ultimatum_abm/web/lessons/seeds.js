// @ts-check
// The same runs on many seeds, to show how much a result varies.
import { gameOf } from "../engine/games.js";
import { mean, range } from "../engine/numbers.js";
import { h } from "../stage/dom.js";
import { amount, percent } from "../stage/words.js";
import { trial } from "./trials.js";
import { goalLabel } from "./vocabulary.js";

export const SEEDS = 20;

/**
 * A row of dots for each run, and one for the same players with no investor. It fills in as the
 * runs finish, and stops once it is taken off the page.
 * @param {import("./playback.js").Playback} playback
 */
export function spreadOverSeeds(playback) {
  const [first] = playback.settings,
    shown = playback.edited ? [] : playback.seeds.map(Number);
  const rows = playback.settings.map(
    (settings, side) => new Row(playback.names[side] || "These settings", settings, shown[side]),
  );
  if (playback.settings.every(({ scheme }) => scheme !== "none"))
    rows.push(new Row("No investor", { ...first, scheme: "none" }, shown[0]));
  const title = `${goalLabel(first)} after ${amount(first.generations)} generations, for seeds 1 to ${SEEDS}`;
  const key = "Each dot is one run. The bar is their mean, and the ring marks the seed that you were watching.";
  const axis = h(".ua-axis", { "aria-hidden": true }, ...range(5).map((n) => h("span", {}, percent(n / 4))));
  const node = h(
    "section.ua-seeds",
    { "aria-busy": true },
    h("h3", {}, title),
    ...rows.map((row) => row.node),
    axis,
    h("p.ua-hint", {}, key),
  );
  requestAnimationFrame(async () => {
    for (let seed = 1; seed <= SEEDS; seed++) for (const row of rows) if (node.isConnected) await row.add(seed);
    node.removeAttribute("aria-busy");
  });
  return node;
}

class Row {
  /** @param {string} name @param {Settings} settings @param {number} [watched] The seed on the stage. */
  constructor(name, settings, watched) {
    this.settings = settings;
    this.watched = watched;
    /** @type {{ fairness: number, cost: number, shares: number[] }[]} */
    this.results = [];
    this.summary = h("span");
    this.details = h("p.ua-hint");
    this.bar = h("b", { hidden: "" });
    this.track = h(".ua-track", { "aria-hidden": true }, this.bar);
    this.node = h(".ua-spread", {}, h("p", {}, h("b", { dir: "auto" }, name), this.summary), this.details, this.track);
  }

  /** @param {number} seed */
  async add(seed) {
    const { results, settings } = this,
      result = await trial(settings, seed);
    results.push(result);
    const reached = results.map(({ fairness }) => fairness),
      cost = mean(results.map((each) => each.cost));
    const style = `left:${100 * result.fairness}%;top:${12 + (76 * ((seed * 7) % SEEDS)) / SEEDS}%`;
    this.track.append(
      h(seed === this.watched ? "i.ua-watched" : "i", { style, title: `Seed ${seed}: ${percent(result.fairness, 1)}` }),
    );
    this.bar.hidden = false;
    this.bar.style.left = `${100 * mean(reached)}%`;
    const [average, least, most] = [mean(reached), Math.min(...reached), Math.max(...reached)].map((share) =>
      percent(share, 0),
    );
    this.summary.textContent = `: mean ${average}, from ${least} to ${most}`;
    const shares = gameOf(settings).strategies.map(
      (name, n) => `${name} ${percent(mean(results.map((each) => each.shares[n])), 0)}`,
    );
    this.details.textContent = `On average: ${shares.join(", ")}${cost ? `, at a cost of ${amount(Math.round(cost))}` : ""}.`;
  }
}
