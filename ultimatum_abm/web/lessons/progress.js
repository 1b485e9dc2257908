// @ts-check
// How far one student has come. The browser's tab keeps it, by the keys of lessons and challenges.

const NAME = "ultimatum:course";
const FORMAT = 1;

export class Progress {
  constructor() {
    /** @type {Map<string, number>} */
    this.predictions = new Map();
    /** Answers and references. @type {Set<string>} */
    this.revealed = new Set();
    /** The student's last strategy, and the partner's. @type {Map<string, string[]>} */
    this.games = new Map();
    /** The entries as typed, the latest first. Their scores are worked out again. @type {Map<string, Record<string, string>[]>} */
    this.attempts = new Map();
    /** What is in a challenge's controls. A reload does not keep it. @type {Map<string, Settings>} */
    this.drafts = new Map();
    this.problem = "";
    const kept = withStorage((storage) => storage.getItem(NAME));
    try {
      if (kept !== null) Object.assign(this, read(kept));
    } catch {
      this.problem =
        "Your answers from before the reload could not be kept. They are damaged, or another version of this program stored them.";
    }
  }

  /** Makes a change, and keeps it. @param {() => unknown} action */
  change(action) {
    action();
    const [predictions, games, attempts] = [this.predictions, this.games, this.attempts].map((map) =>
      Object.fromEntries(map),
    );
    const text = JSON.stringify([
      FORMAT,
      { format: FORMAT, predictions, revealed: [...this.revealed], games, attempts },
    ]);
    withStorage((storage) => storage.setItem(NAME, text));
  }
}

/** @param {(storage: Storage) => any} use */
export function withStorage(use) {
  try {
    return use(sessionStorage);
  } catch {
    return null; // the browser's settings, or the frame around the page, forbid it
  }
}

/** @param {string} text */
function read(text) {
  const [, { format, predictions, revealed, games, attempts }] = JSON.parse(text);
  const lists = [revealed, ...Object.values(games), ...Object.values(attempts)];
  if (format !== FORMAT || !lists.every(Array.isArray)) throw new TypeError();
  const asMap = (/** @type {object} */ table) => new Map(Object.entries(table));
  return {
    predictions: asMap(predictions),
    revealed: new Set(revealed),
    games: asMap(games),
    attempts: asMap(attempts),
  };
}
