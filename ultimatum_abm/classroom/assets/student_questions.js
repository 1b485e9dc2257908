// @ts-check
// Each kind of question on a phone: what is asked, the receipt for an answer, and the results.
import { fold, prose } from "../../web/lessons/controls.js";
import { shareReached } from "../../web/lessons/scoring.js";
import { setUp } from "../../web/presenter/lesson_slides.js";
import { letter, roundsOf, tally } from "../../web/presenter/tally.js";
import { h } from "../../web/stage/dom.js";
import { counted } from "../../web/stage/words.js";
import { form, nameField, pointsField, settingField } from "./forms.js";
import { evolving, matrixOf, RULES_OF_OFFERS, rulesOfAMatrix, whoSees } from "./games.js";
import { loadCharts } from "./line.js";
import {
  board,
  dashboardLink,
  distributions,
  earned,
  earningsTable,
  money,
  picks,
  places,
  ranking,
  strategiesInWords,
} from "./results.js";

/**
 * @typedef {{ question: Asked, name: string, longest: number }} View
 * @typedef {(action: string, given: object) => Promise<unknown>} Send
 * @typedef {{ asked(view: View, send: Send): unknown, receipt(view: View): unknown, results(view: View): unknown }} Kind
 */

const CHANGEABLE = "You can change it until the results are shown.";

/** @param {string} words */
export const heading = (words) => h("h2", { tabindex: -1, dir: "auto" }, words);

/** @param {Asked} asked @param {string[]} labels @param {Send} send */
const optionButtons = ({ options }, labels, send) =>
  labels.map((label, n) => {
    const onclick = () => send("answer", { option: options[n] });
    return h(
      "button.ua-button.ua-choice",
      { type: "button", value: options[n], onclick },
      letter(n),
      h("span", { dir: "auto" }, label),
    );
  });

/** @param {{ began: string, ended: string, generations: number }} evolution */
const fate = ({ began, ended, generations }) =>
  `It began with about ${began} of the lattice, and holds ${ended} after ${generations} generations.`;

/** @param {Round} round @param {string} name @returns {[number | null, string]} The points a game, and the place. */
function standing({ earnings }, name) {
  /** @type {import("./results.js").Earning[]} */
  const rows = earnings,
    own = rows.findIndex((row) => row[0] === name);
  return [rows[own][3], `number ${places(rows.map((row) => row[3]))[own]} of ${rows.length}`];
}

/** @type {Kind} */
const game = {
  asked: ({ question: q }, send) => [
    heading(`Round ${q.round}: split ${q.prize} points`),
    q.stage === "open" && [
      h("p", {}, RULES_OF_OFFERS.join(" ")),
      h("p.ua-remark", {}, whoSees(q)),
      form(
        "Send",
        (given) => send("answer", { ...given, named: q.named }),
        pointsField("I offer", "offer", q.prize, q.mine?.[0]),
        pointsField("The least I accept", "demand", q.prize, q.mine?.[1]),
      ),
    ],
  ],
  receipt({ question: q, name }) {
    if (!q.mine) return q.stage !== "open" && "You did not play this round.";
    const own = `offer ${q.mine[0]} and accept ${q.mine[1]} or more.`;
    if (q.stage === "open") return `Saved: you ${own} ${CHANGEABLE}`;
    const [points, place] = standing(q, name),
      [before] = q.earlier?.mine ? standing(q.earlier, name) : [];
    return [
      `You ${own}`,
      points !== null && ` You earn ${points.toFixed(1)} points a game: ${place}.`,
      typeof before === "number" && ` In round ${q.earlier?.round} you earned ${before.toFixed(1)}.`,
    ];
  },
  results: ({ question: q, name }) =>
    q.earnings && [
      q.evolution?.began && fold("What became of your strategy?", [h("p", {}, fate(q.evolution))]),
      distributions(q).reverse(),
      fold("Everyone's earnings", [earningsTable(q, name)]),
    ],
};

/** @type {ReturnType<typeof evolving> | null} */
let evolution = null;

/** @type {Kind} */
const matrix = {
  asked: ({ question: q }, send) => [
    heading(`${q.title}: round ${q.round}`),
    q.stage === "open" && [
      rulesOfAMatrix(q).map((rule) => h("p", {}, rule)),
      matrixOf(q),
      optionButtons(q, strategiesInWords(q), send),
      h("p.ua-hint", {}, whoSees(q)),
    ],
  ],
  receipt({ question: q }) {
    if (q.stage === "open") return q.mine && `Saved: ${q.mine}. ${CHANGEABLE}`;
    const told = roundsOf(q)
      .filter(({ mine }) => mine)
      .map(({ round, mine, earned: all }) => {
        const pay = Object.hasOwn(all, mine) ? `, and earned ${earned(all[mine])} a game` : "";
        return `${q.earlier ? `In round ${round} you` : "You"} picked ${mine}${pay}.`;
      });
    return told.join(" ") || "You did not play this round.";
  },
  results({ question: q }) {
    evolution = q.query ? evolving(q, { charts: loadCharts }) : null;
    const shown = q.tally && picks(q);
    return [
      evolution && [h(".ua-learn", {}, evolution.run.node), evolution.method],
      shown && [shown.tally, shown.earnings, matrixOf(q)],
    ];
  },
};

/** @type {Kind} */
const vote = {
  asked({ question: q }, send) {
    if (q.stage !== "open") return [heading(q.title), prose("h3", q.text, "")];
    const setting = prose("p", q.setting, ""),
      pictures = setUp({ runs: q.runs, follow: q.follow });
    if (q.slide === "setting")
      return [heading(q.title), setting, pictures, h("p.ua-hint", {}, "The question comes next.")];
    return [
      heading(q.title),
      q.setting && fold("The setting", setting),
      pictures,
      prose("h3", q.text, ""),
      optionButtons(q, q.options, send),
    ];
  },
  receipt: ({ question: q }) => q.slide === "open" && q.mine && `Saved: ${q.mine}. ${CHANGEABLE}`,
  results: ({ question: q }) =>
    q.tally && [
      tally(q.options, roundsOf(q), {
        answer: q.answer,
        beside: (n) => q.options[n] === q.mine && h("small", {}, "your vote"),
      }),
      prose("p", q.explanation ?? "", ""),
      q.sources?.map((/** @type {string} */ source) => prose("p.ua-hint", source, "")),
      q.runs.length > 0 && dashboardLink("Run it yourself", q.query),
    ],
};

/** @type {Kind} */
const challenge = {
  asked({ question: q, longest }, send) {
    const about = "Students who give the same team name are one team. The class sees that name, and not yours.";
    return [
      heading(q.title),
      prose("p", q.brief, ""),
      q.stage === "open" && [
        dashboardLink("Try investors in the dashboard", q.query),
        form(
          "Enter",
          ({ name: team, ...values }) => send("enter", { team, values }),
          nameField("Team", about, longest, q.mine?.team),
          q.fields.map((/** @type {any} */ each) => settingField(each, q.mine?.entries.at(-1).values)),
        ),
      ],
    ];
  },
  receipt({ question: q }) {
    const last = q.mine?.entries.at(-1);
    if (q.stage !== "open") return "Entries are closed.";
    if (!last) return false;
    if (!q.mine.team) return "The teacher removed your team's name. Enter again with another name.";
    return [last.points > 0 && h("b", {}, `${counted(last.points, "point")}. `), last.why];
  },
  results({ question: q }) {
    const rows = q.mine?.entries.toReversed().map((/** @type {any} */ { investor, fairness, cost, points, team }) => ({
      cells: [team ? `${investor} (for ${team})` : investor, shareReached(fairness), money(cost), points],
    }));
    return [
      board(q, q.mine?.team),
      rows && fold("Your entries", [ranking("The latest first", ["<Investor", "Reached", "Cost", "Points"], rows)]),
    ];
  },
};

/** @type {Record<string, Kind>} */
export const KINDS = { game, matrix, vote, challenge };

/** The results that replace those on the screen, whose run must not play on unseen. @param {View} view */
export function nextResults(view) {
  evolution?.run.stop();
  evolution = null;
  return KINDS[view.question?.kind]?.results(view);
}
