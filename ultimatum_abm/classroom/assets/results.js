// @ts-check
// Results of the games and the challenge, drawn alike on a phone and on the projector.
import { shareReached } from "../../web/lessons/scoring.js";
import { strategiesOf } from "../../web/lessons/vocabulary.js";
import { roundsOf, tally } from "../../web/presenter/tally.js";
import { h } from "../../web/stage/dom.js";
import { capitalised } from "../../web/stage/words.js";

/** @typedef {[name: string, offer: number, demand: number, earned: number | null]} Earning */

/** @param {string} words @param {string} query @param {string} [classes] */
export const dashboardLink = (words, query, classes = "") =>
  h(`a${classes}`, { href: `../?${query}`, target: "ultimatum-page" }, words);
/** @param {number} cost */
export const money = (cost) => cost.toLocaleString("en", { maximumFractionDigits: cost < 100 ? 1 : 0 });
/** @param {number} payoff */
export const earned = (payoff) =>
  (payoff && Math.abs(payoff) < 0.05 ? payoff.toPrecision(2) : payoff.toFixed(2)).replace("-", "−");

/**
 * @param {string} caption
 * @param {string[]} columns Those with names or words begin with "<", and are aligned left.
 * @param {{ cells: unknown[], own?: boolean, under?: string }[]} rows `under` is a second line.
 */
export function ranking(caption, columns, rows) {
  /** @param {string} tag @param {unknown[]} cells */
  const row = (tag, cells) => cells.map((cell, n) => h(columns[n][0] === "<" ? `${tag}.words` : tag, {}, cell));
  return h(
    "table.ua-table.ranking",
    {},
    h("caption", {}, caption),
    h(
      "tr",
      {},
      row(
        "th",
        columns.map((heading) => heading.replace("<", "")),
      ),
    ),
    rows.map(({ cells, own, under }) => [
      h(own ? "tr.own" : "tr", {}, row("td", cells)),
      under && h("tr.under", {}, h("td"), h("td.words", { colspan: cells.length - 1 }, under)),
    ]),
  );
}

/** @param {string} title @param {string[]} bins @param {number[]} counts @param {number} most @param {string} kind */
function histogram(title, bins, counts, most, kind) {
  const spoken = bins.map((bin, n) => `${bin}: ${counts[n]}`).join(", ");
  const columns = bins.map((bin, n) =>
    h(
      "",
      {},
      h("b", {}, counts[n] || ""),
      h("i", { style: `height: calc(${counts[n] / most} * (100% - 2.7em))` }),
      h("span", {}, bin.split("–")[0]),
    ),
  );
  return h(
    "figure",
    {},
    h("figcaption", {}, title),
    h(`.histogram.${kind}`, { role: "img", "aria-label": spoken }, columns),
  );
}

/** The offers of a round, and of the one before it on the same scale. @param {Asked} asked */
export function distributions(asked) {
  const rounds = roundsOf(asked),
    most = Math.max(1, ...rounds.flatMap(({ offers, demands }) => [...offers, ...demands]));
  return rounds.map(({ round, bins, offers, demands, summary }) =>
    h(
      ".distribution",
      {},
      rounds.length > 1 && h("h3", {}, `Round ${round}`),
      histogram("Offers, in points", bins, offers, most, "offers"),
      histogram("Least accepted offers", bins, demands, most, "demands"),
      h("p", {}, summary ?? "Earnings need at least two players."),
    ),
  );
}

/** Equals share a place. @param {unknown[]} scores The best first. */
export const places = (scores) => scores.map((score) => scores.indexOf(score) + 1);

/** @param {Round} round @param {string} [me] @param {number} [most] Rows. */
export function earningsTable({ earnings, named }, me, most = Infinity) {
  /** @type {Earning[]} */
  const all = earnings,
    place = places(all.map((row) => row[3]));
  const rows = all.slice(0, most).map(([name, offer, demand, points], n) => ({
    cells: [place[n], ...(named ? [h("bdi", {}, name)] : []), offer, `${demand}+`, points?.toFixed(1) ?? "–"],
    own: name === me,
  }));
  const caption =
    all.length > most ? `Points a game: the best ${most} of ${all.length}` : "Points a game, against everyone else";
  return ranking(caption, ["No.", ...(named ? ["<Name"] : []), "Offers", "Accepts", "Earns"], rows);
}

/** The strategies of a game with a matrix, each with its meaning. @param {Asked} asked */
export const strategiesInWords = ({ runs }) =>
  strategiesOf(runs[0].settings).map(([name, meaning]) => (meaning ? `${name}: ${meaning}` : name));

/** Who picked which strategy, and what each earned, by round. @param {Asked} asked */
export function picks(asked) {
  const rounds = roundsOf(asked),
    /** @type {string[]} */ names = asked.options;
  const earnings = names.map((name) => ({
    cells: [
      h("bdi", {}, name),
      ...rounds.map((round) => (Object.hasOwn(round.earned, name) ? earned(round.earned[name]) : "–")),
    ],
  }));
  const headings = rounds.map(({ round }) => (rounds.length > 1 ? `Round ${round}` : "Earns"));
  return {
    tally: tally(strategiesInWords(asked), rounds),
    earnings: ranking("What each earned against the class", ["<Strategy", ...headings], earnings),
  };
}

/** @param {Asked} asked @param {string} [team] The viewer's. @param {number} [most] Rows. */
export function board({ board, word, reference }, team, most = Infinity) {
  /** @type {any[]} */
  const entries = board;
  const place = places(entries.map((entry) => entry.points));
  const rows = entries.slice(0, most).map((entry, n) => ({
    cells: [
      entry.points ? place[n] : "–",
      h("bdi", {}, entry.team),
      shareReached(entry.fairness),
      money(entry.cost),
      entry.points,
    ],
    own: entry.team === team,
    under: entry.investor,
  }));
  const caption = entries.length > most ? `The best ${most} of ${entries.length} teams` : "Each team's best entry";
  return [
    reference &&
      h(
        "p.ua-good",
        {},
        `The reference, worth 100 points: ${reference.investor}. It reaches `,
        `${shareReached(reference.fairness)} ${word} for ${money(reference.cost)}. `,
        dashboardLink("Watch it", reference.query),
      ),
    entries.length
      ? ranking(caption, ["No.", "<Team", capitalised(word), "Cost", "Points"], rows)
      : h("p.ua-hint", {}, "No team has entered yet."),
  ];
}
