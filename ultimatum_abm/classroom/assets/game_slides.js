// @ts-check
// The class's games on the projector: the rules, the results of each round, and the evolution.
import { button } from "../../web/lessons/controls.js";
import { tally } from "../../web/presenter/tally.js";
import { h, keep } from "../../web/stage/dom.js";
import { filmPlayer } from "./film.js";
import { evolving, matrixOf, RULES_OF_OFFERS, rulesOfAMatrix, whoSees } from "./games.js";
import { distributions, earningsTable, picks, strategiesInWords } from "./results.js";

const LISTED = 12;

/** @param {Asked} asked */
const howToPlay = ({ earlier }) => h("p.ua-how", {}, earlier ? "Play again on your phone." : "Play on your phone.");

/** The Ultimatum Game with 100 points. @param {Question} question @param {import("./desk.js").Desk} desk @returns {Slides} */
export function offerSlides({ title }, desk) {
  const node = h(".whole.ua-fitted");
  /** @param {Asked} asked */
  const rules = (asked) => [
    h("h2", {}, `Split ${asked.prize} points`),
    h(
      "ul.rules",
      {},
      RULES_OF_OFFERS.map((rule) => h("li", {}, rule)),
    ),
    h("p.ua-remark", {}, whoSees(asked)),
    howToPlay(asked),
    h(
      ".ua-row.small",
      {},
      asked.named && button("Hide the names", () => desk.act("names", "hidden")),
      !asked.named && !asked.answered && button("Show names in this round", () => desk.act("names", "shown")),
    ),
  ];
  /** @param {Asked} asked */
  const results = (asked) => [
    h("h2", {}, title),
    h(".columns", {}, distributions(asked), h("", {}, earningsTable(asked, undefined, LISTED))),
  ];
  /** @param {Asked} asked */
  const evolution = (asked) => [
    h("h2", {}, "The class's strategies evolve"),
    asked.evolution
      ? filmPlayer(desk, asked)
      : h("p.big", {}, asked.answered ? "Evolving…" : "Nobody has played this round."),
  ];
  return {
    node,
    update({ question: asked }) {
      const build = asked.slide === "open" ? rules : asked.slide === "revealed" ? results : evolution;
      keep(node, asked, () => build(asked));
    },
  };
}

/** A game in which each student picks a row of the matrix. @param {Question} question @param {Host} host @returns {Slides} */
export function matrixSlides({ title }, host) {
  const text = h(".ua-text"),
    show = h(".ua-show");
  /** @type {ReturnType<typeof evolving> | null} */
  let evolution = null;
  const stop = () => evolution?.run.stop();
  /** @param {Asked} asked */
  const rules = (asked) => [
    rulesOfAMatrix(asked).map((rule) => h("p", {}, rule)),
    tally(strategiesInWords(asked), []),
    h("p.ua-hint", {}, whoSees(asked)),
    howToPlay(asked),
  ];
  return {
    node: h(".ua-learn.ua-slide.matrix", {}, text, show),
    stop,
    update({ question: asked }) {
      const open = asked.slide === "open";
      keep(show, open || asked, () => {
        stop();
        evolution = asked.query ? evolving(asked, host) : null;
        return evolution?.run.node ?? h(".payoffs", {}, matrixOf(asked), !open && picks(asked).earnings);
      });
      keep(text, asked, () => [h("h2", {}, title), open ? rules(asked) : picks(asked).tally, evolution?.method]);
    },
  };
}
