// @ts-check
// The line to the server. It polls, since a phone that sleeps would drop any open connection.
import { setText } from "../../web/stage/dom.js";

/** A part of page.html. @param {string} id */
export const byId = (id) => /** @type {HTMLElement} */ (document.getElementById(id));
/** @param {"problem" | "connection"} id @param {string} words */
export const say = (id, words) => setText(byId(id), words);
/** Gives vega-embed, which is too large to send with every page. */
export const loadCharts = () =>
  import(`${document.baseURI}assets/vega.js`).then(() => /** @type {any} */ (window).vegaEmbed);
/** @param {number} ms */
const pause = (ms) => new Promise((resolve) => setTimeout(resolve, ms));
/** Why a request failed. @param {any} error */
const reason = (error) => error.problem ?? "No connection to the room.";

/**
 * Repeats a request until it succeeds. The pause is random, so that a class does not retry all at once.
 * @template T @param {() => Promise<T>} request @param {string} [prefix] For the message shown meanwhile.
 */
async function retry(request, prefix = "") {
  for (;;) {
    try {
      return await request();
    } catch (error) {
      say("connection", `${prefix}${reason(error)} Trying again…`);
      await pause(1000 + 1000 * Math.random());
    }
  }
}

export class Line {
  /** @param {string} base @param {Record<string, string>} [headers] */
  constructor(base, headers = {}) {
    this.base = base;
    this.headers = headers;
    /** Gets each new view. @type {(view: any) => void} */
    this.show = () => {};
    this.seen = "";
    this.edition = ""; // of the lectures
    this.era = 0; // a reply from before the latest action is out of date
    this.unsent = 0;
    /** @type {Promise<unknown>} */
    this.queue = Promise.resolve();
    byId("problem").onclick = () => say("problem", "");
  }

  /**
   * Throws unless the room itself answered, and might not answer otherwise a moment later.
   * @param {string} path @param {Record<string, string>} [query] @param {object} [body]
   */
  async fetch(path, query = {}, body = undefined, patience = 120000) {
    const stop = new AbortController();
    setTimeout(() => stop.abort(), patience);
    const response = await fetch(`${this.base}${path}?${new URLSearchParams(query)}`, {
      method: body ? "POST" : "GET",
      body: body && JSON.stringify(body),
      headers: { "Content-Type": "application/json", ...this.headers },
      signal: stop.signal,
    });
    if (response.status === 429 || response.status >= 500) {
      throw Object.assign(new Error(), await response.json().catch(() => ({})));
    }
    const edition = response.headers.get("X-Edition") ?? this.edition;
    this.edition ||= edition;
    if (edition === this.edition || this.unsent) return response;
    location.reload();
    throw new Error();
  }

  /** Asks until the room answers. @param {string} path @param {Record<string, string>} [query] */
  async get(path, query) {
    const found = await retry(async () => (await this.fetch(path, query)).json());
    say("connection", "");
    return found;
  }

  /** @param {number} every The pause between polls, in milliseconds. @param {(view: any) => void} show */
  async start(every, show) {
    this.show = show;
    document.addEventListener("visibilitychange", () => document.hidden || this.poll());
    for (;;) {
      if (!document.hidden) await this.poll();
      await pause(every);
    }
  }

  async poll() {
    const era = this.era;
    let response, view;
    try {
      response = await this.fetch("state", { seen: this.seen }, undefined, 15000);
      view = response.status === 204 ? null : await response.json();
    } catch {
      if (!this.unsent) say("connection", "No connection to the room. Trying again…");
      return;
    }
    if (!this.unsent) say("connection", response.ok ? "" : view.problem);
    if (view && response.ok && era === this.era) this.take(view);
  }

  /** @param {{ version: string }} view */
  take(view) {
    this.seen = view.version;
    this.show(view);
  }

  /**
   * Actions go in order.
   * @param {string} action @param {object} body
   * @param {boolean} [insist] Whether to repeat it until it arrives. It must be safe to repeat.
   * @returns {Promise<any>} The view after it, unless it failed.
   */
  act(action, body, insist = false) {
    this.unsent += 1;
    say("problem", "");
    const done = this.queue.then(() => this.deliver(action, body, insist));
    const tidy = () => (this.unsent -= 1);
    this.queue = done.then(tidy, tidy);
    return done;
  }

  /** @param {string} action @param {object} body @param {boolean} insist */
  async deliver(action, body, insist) {
    const send = async () => {
      const response = await this.fetch(action, {}, body, action === "enter" ? 90000 : 15000);
      return { ok: response.ok, view: await response.json() };
    };
    const reply = insist
      ? await retry(send, "Not sent yet. ")
      : await send().catch((error) => say("problem", `That was not sent. ${reason(error)}`));
    if (!reply) return;
    const { ok, view } = reply;
    say("connection", "");
    this.era += 1;
    if (ok) {
      this.take(view);
      return view;
    }
    say("problem", view.problem);
    this.seen = "";
    await this.poll();
  }
}
