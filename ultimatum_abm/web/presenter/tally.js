// @ts-check
// A question's options: bare, or with how many chose each. The projector and the phones share them.
import { sum } from "../engine/numbers.js";
import { h } from "../stage/dom.js";
import { percent } from "../stage/words.js";

/** @param {number} n */
export const letter = (n) => h("b.ua-letter", { "aria-hidden": true }, "abcdefgh"[n]);

/**
 * @param {string[]} options
 * @param {{ round?: number, tally?: number[] }[]} rounds Each gets a bar. The latest comes last.
 * @param {{ answer?: number | null, beside?: (n: number) => unknown }} [marks]
 */
export function tally(options, rounds, { answer, beside } = {}) {
  /** @param {number} n */
  const bars = (n) =>
    rounds.map(({ round, tally = [] }, place) => {
      const share = tally[n] / (sum(tally) || 1);
      return h(
        place < rounds.length - 1 ? ".ua-bar.ua-earlier" : ".ua-bar",
        {},
        rounds.length > 1 && h("span", {}, `Round ${round}`),
        h("", {}, h("i", { style: `width: ${percent(share, 1)}` })),
        h("span.ua-count", {}, `${tally[n]} · ${percent(share, 0)}`),
      );
    });
  const rows = options.map((option, n) => {
    const words = h("span", { dir: "auto" }, option, n === answer && h("strong", {}, " ✓ the answer"));
    return h(n === answer ? "li.ua-right" : "li", {}, h(".ua-choice", {}, letter(n), words, beside?.(n)), bars(n));
  });
  return h("ul.ua-tally", {}, rows);
}

/** The round that is being asked, after the one before it if there is one. @param {Asked} asked */
export const roundsOf = (asked) => (asked.earlier ? [asked.earlier, asked] : [asked]);
