// @ts-check
// Where Next and Back lead from each slide. The slides are named as in classroom/room.py.

/** What the Next button says on the way to each slide. @type {Record<string, Record<string, string>>} */
const WORDS = {
  vote: { open: "Ask the class", revealed: "Show the tally", running: "Run it", concluded: "Show the answer" },
  challenge: { revealed: "Close the entries", concluded: "Show the reference" },
};

/** A lesson has no slide with nothing new on it. @param {Question} question @param {boolean} phones */
function slidesOf({ kind, step }, phones) {
  if (kind !== "vote") return ["open", ...(phones ? ["revealed"] : []), "concluded"];
  const { setting, runs, answer, explanation, sources, sliders } = /** @type {Lesson} */ (step);
  const has = {
    setting: setting || runs.length,
    open: true,
    revealed: true,
    running: runs.length,
    concluded: answer !== null || explanation || sources.length || sliders.length,
  };
  return Object.entries(has).flatMap(([slide, there]) => (there ? [slide] : []));
}

const ORDER = ["setting", "open", "revealed", "running", "concluded"];

/** @param {Question} question */
const isGame = ({ step }) => !step;

/** Entering a question neither shows its answer nor reopens its vote. @param {Question} question @returns {Move} */
export const startOf = (question) => ({
  key: question.key,
  slide: slidesOf(question, true).includes("setting") ? "setting" : "start",
  words: isGame(question) ? "Next: the class plays" : `Next: ${question.title}`,
});

/**
 * @param {Question[]} questions @param {ClassView} view @param {boolean} phones
 * @returns {{ next?: Move, back?: Move }} Neither leaves the lecture. Before its first slide comes the one on how to join.
 */
export function movesFrom(questions, { joining, question: asked }, phones) {
  const { key, slide, round, answered, earlier } = asked,
    at = questions.findIndex((question) => question.key === key),
    question = questions[at];
  if (joining) return { next: { key, words: "Go to the lecture" } };
  const onTheWay = (/** @type {Question} */ other) => other.lecture === question.lecture && !other.optional;
  const [later, before] = [questions.slice(at + 1).find(onTheWay), questions.slice(0, at).findLast(onTheWay)];
  const slides = slidesOf(question, phones),
    ahead = slides.find((each) => ORDER.indexOf(each) > ORDER.indexOf(slide)),
    behind = slides.findLast((each) => ORDER.indexOf(each) < ORDER.indexOf(slide));
  const onward = later && startOf(later);
  /** @type {{ next?: Move, back?: Move }} */
  const moves = {
    next: ahead ? { key, slide: ahead, words: WORDS[question.kind]?.[ahead] } : onward,
    back: behind ? { key, slide: behind } : before ? { key: before.key } : phones ? {} : undefined,
  };
  if (question.kind === "vote" && ahead === "concluded" && /** @type {Lesson} */ (question.step).answer === null)
    moves.next = { key, slide: ahead, words: "Show the comment" };
  if (!isGame(question) || slide === "concluded") return moves;

  // A game is played twice, and then evolves. A round that nobody plays is passed over.
  const evolve = { key, slide: "concluded", words: "Let them evolve" };
  if (slide === "revealed" && answered) {
    return {
      ...moves,
      next: earlier ? evolve : { key, slide: "open", round: round + 1, words: "Play a second round" },
    };
  }
  if (slide === "open" && earlier) moves.back = { key, slide: "revealed", round: earlier.round };
  if (answered) return { ...moves, next: { key, slide: "revealed", words: "Show the results" } };
  return { ...moves, next: earlier ? { ...evolve, round: earlier.round, words: "Skip this round" } : onward };
}
