// The line to the server. It polls, since a phone that sleeps would drop any open connection.
import { byId } from "./dom.js";

const pause = (ms) => new Promise((resolve) => setTimeout(resolve, ms));
const say = (id, words) => byId(id).textContent !== words && (byId(id).textContent = words);

export class Line {
  // `show` gets each new view; `query` gives what else to tell the server.
  constructor(base, every, show, { headers = {}, query = () => ({}), refused } = {}) {
    Object.assign(this, { base, every, show, headers, query, refused });
    this.seen = "";
    this.era = 0; // a reply from before the latest action is out of date
    this.unsent = 0;
    this.queue = Promise.resolve();
  }

  // Throws unless the room itself answered, and might not answer otherwise a moment later.
  async fetch(path, query = {}, body = undefined, patience = 15000) {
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
    return response;
  }

  async start() {
    for (;;) {
      if (!document.hidden) await this.poll();
      await pause(this.every);
    }
  }

  async poll() {
    const era = this.era;
    let response, view;
    try {
      response = await this.fetch("state", { ...this.query(), seen: this.seen });
      view = response.status === 204 ? null : await response.json();
    } catch {
      if (!this.unsent) say("connection", "No connection to the room. Trying again…");
      return;
    }
    if (!this.unsent) say("connection", "");
    if (!view || era !== this.era) return;
    if (response.ok) this.take(view);
    else this.refused?.(view.problem);
  }

  // Forget what was shown, and ask again at once.
  refresh() {
    this.era += 1;
    this.seen = "";
    return this.poll();
  }

  take(view) {
    this.seen = view.version;
    this.show(view);
  }

  // Actions go in order. With `insist` one is repeated until it arrives; it must be safe to repeat.
  act(action, body, insist = false) {
    this.unsent += 1;
    document.body.dataset.sending = true;
    say("problem", "");
    const done = this.queue.then(() => this.deliver(action, body, insist));
    const tidy = () => {
      this.unsent -= 1;
      document.body.dataset.sending = this.unsent > 0;
    };
    this.queue = done.then(tidy, tidy);
    return done;
  }

  async deliver(action, body, insist) {
    const query = this.query();
    let response, view;
    while (!view) {
      try {
        response = await this.fetch(action, query, body, action === "enter" ? 90000 : 15000);
        view = await response.json();
      } catch ({ problem = "No connection to the room." }) {
        if (!insist) return say("problem", `That did not get through. ${problem}`) && false;
        say("connection", `Not sent yet. ${problem} Trying again…`);
        await pause(1000 + 1000 * Math.random());
      }
    }
    say("connection", "");
    this.era += 1;
    if (!response.ok) say("problem", view.problem);
    if (response.ok && JSON.stringify(query) === JSON.stringify(this.query())) this.take(view);
    else await this.refresh();
    return response.ok;
  }
}
