// The data that Python hands to these scripts, and the shapes that they share.

/** Every parameter of a run, as in parameters.py. A network of one's own is named `file#digest`. */
interface Settings {
  size: number;
  generations: number;
  window: number;
  high: number;
  low: number;
  update: string;
  noise: number;
  mutation_rate: number;
  mutation_timing: string;
  scheme: string;
  target: string;
  threshold: number;
  theta: number;
  budget: number | null;
  start: string;
  game: string;
  temptation: number;
  sucker: number;
  goal: string;
  network: string;
  nodes: number | null;
  degree: number;
  rewiring: number;
  self_play: string;
  scores: string;
  schedule: string;
  stop: string;
  [name: string]: any;
}

interface Game {
  strategies: string[];
  /** Of the row against the column. */
  payoffs: number[][];
}

/** Player i's neighbours are `targets[offsets[i]]` up to `targets[offsets[i + 1] - 1]`. */
interface Network {
  name: string;
  /** Equal for equal networks. */
  id: string;
  players: number;
  /** Of a torus. */
  side: number | null;
  offsets: Int32Array;
  targets: Int32Array;
}

interface HistoryRow {
  generation: number;
  shares: number[];
  fairness: number;
  cost: number;
}

/** The players after a generation. Their bytes are described in dashboard/state/frames.py. */
interface Frame {
  generation: number;
  cells: Uint8Array;
  settings: Settings;
}

/** What is needed to explain a player: see dashboard/state/facts.py. */
interface PlayerFacts {
  settings: Settings;
  game: Game;
  generation: number;
  side: number | null;
  number: number;
  /** The player comes first in these four, and then its neighbours. */
  names: string[];
  played: number[];
  scores: number[];
  games: number[];
  now: number;
  /** Null if it was not paid. */
  payment: number | null;
  /** The count that the investor compares with its threshold, and what that is out of. */
  watched: number[];
  /** Who pays, if not the built-in investor: "your Frontier decides". */
  decider?: string;
  ownPlayers?: boolean;
}

/** What is needed for a phase portrait: see dashboard/state/facts.py. */
interface PortraitFacts {
  settings: Settings;
  game: Game;
  /** Each is a number of neighbours, and how many players have it. */
  degrees: number[][];
  generations: number[];
  path: number[][];
  theory: number[][];
  leftOut: string[];
}

/** From web/vocabulary.py. */
interface Field {
  label: string;
  help: string;
  allowed: string;
  default: any;
  restarts: boolean;
  choices?: string[];
  stops?: number[];
  range?: number[];
  whole?: boolean;
  amount?: boolean;
}

interface Vocabulary {
  fields: Record<string, Field>;
  optionWords: Record<string, string>;
  games: Record<string, { goal: string; label: string; meanings: string[] }>;
  /** By the strategies' names joined with +, or else by their number. */
  palettes: Record<string, string[]>;
  limits: { players: number; links: number; tries: number };
  speeds: number[];
  networks: Record<string, { players: number; ends: number[]; names: string[]; dots: number[]; captions: unknown[] }>;
  stage: { charts: Record<string, object>; colours: Record<string, any> };
}

/** From course/content.py. A seed is text, as it may have 64 bits. */
interface Run {
  name: string;
  settings: Settings;
  seed: string;
}

interface Lesson {
  key: string;
  title: string;
  setting: string;
  question: string;
  options: string[];
  answer: number | null;
  task: string;
  explanation: string;
  sources: string[];
  runs: Run[];
  show: string[];
  sliders: string[];
  partners: string[];
  speed: number;
  follow: number | null;
  time_axis: string;
}

interface Challenge {
  key: string;
  title: string;
  setting: string;
  rules: string;
  about_threshold: Record<string, string>;
  word: string;
  reach: number;
  seeds: number;
  opening: Settings;
  fields: { name: string; label: string; hint: string; options: string[][] }[];
  most_theta: number;
  grid: Partial<Settings>[];
  reference: Partial<Settings>;
  about_reference: string;
}

interface Lecture {
  key: string;
  title: string;
  language: string;
  lessons: Lesson[];
  challenge: Challenge | null;
  /** The name of its file, on an exported site. */
  handout?: string;
}

/** What the dashboard, the room or a site does for the lesson player. */
interface Host {
  /** Gives vega-embed. */
  charts(): Promise<(holder: Element, spec: object, options: object) => Promise<any>>;
  /** The student has gone to this step, counted from 0. */
  went(lecture: Lecture, step: number): void;
  /** Whether a class is competing in this challenge, so that its reference must stay hidden. */
  contested(key: string): Promise<boolean>;
}

/** Something that a class can be asked: see classroom/questions.py. */
interface Question {
  key: string;
  kind: "vote" | "challenge" | "matrix" | "game";
  title: string;
  lecture: Lecture;
  optional?: boolean;
  /** Games have none. */
  step?: Lesson | Challenge;
}

/** One round of a question, from classroom/views.py. Each kind has results of its own. */
interface Round {
  round: number;
  answered: number;
  [result: string]: any;
}

/** The question that is being asked, in its present round. */
interface Asked extends Round {
  key: string;
  slide: string;
  earlier?: Round;
}

/** Where a class stands, as the teacher is told. */
interface ClassView {
  joining?: boolean;
  students: string[];
  question: Asked;
  [more: string]: any;
}

/** To a slide, or with no `slide` to where a question was left, or with no `key` to the slide on how to join. */
interface Move {
  key?: string;
  slide?: string;
  round?: number;
  /** Whether it leaves the lecture's order, as the menu does. */
  jump?: boolean;
  /** On the button that makes it. */
  words?: string;
}

/** What the presenter shows of one question. */
interface Slides {
  node: HTMLElement;
  update(view: ClassView): void;
  stop?(): void;
}
