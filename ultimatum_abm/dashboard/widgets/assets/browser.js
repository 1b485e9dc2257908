import { h } from "../../../web/stage/dom.js";
import { keepConnected } from "./connection.js";
import { ensureHearing } from "./hearing.js";

const STORED = "ultimatum:";

// Solara's own HTML names no language, forbids zooming, and has a bar with no name.
function fixDocument() {
  document.documentElement.lang = "en";
  document.querySelector(".v-application--wrap > .v-progress-linear")?.setAttribute("aria-hidden", true);
  document.querySelector("meta[name=viewport]")?.setAttribute("content", "width=device-width, initial-scale=1");
}

function stored() {
  try {
    const ours = Object.entries(sessionStorage).filter(([key]) => key.startsWith(STORED));
    return Object.fromEntries(ours.map(([key, text]) => [key.slice(STORED.length), text]));
  } catch {
    return {}; // the browser's settings forbid storage
  }
}

function store(name, text) {
  try {
    sessionStorage.removeItem(STORED + name);
    sessionStorage.setItem(STORED + name, text);
  } catch (error) {
    console.warn(`A reload will not keep the ${name}.`, error);
  }
}

function save(name, content) {
  const href = URL.createObjectURL(new Blob([content]));
  h("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60000);
}

// A new tab, lesson or scenario makes an entry for Back; a moved slider only rewrites the URL.
function followAddress(model, signal) {
  let { turns, returns } = model.get("address");
  const path = location.pathname;
  const show = () => {
    const address = model.get("address");
    if (address.returns !== returns) return; // from before the server heard of Back
    const moved = address.turns !== turns && location.search !== `?${address.query}`;
    turns = address.turns;
    try {
      history[moved ? "pushState" : "replaceState"](null, "", `?${address.query}`);
    } catch {
      setTimeout(show, 1000); // Safari limits how often, which a dragged slider can exceed
    }
  };
  const tell = () => model.send({ returned: location.search.slice(1), returns });
  const returned = (event) => {
    if (location.pathname !== path) return;
    event.stopImmediatePropagation(); // Solara's router would render the whole page again
    returns += 1;
    tell();
  };
  window.addEventListener("popstate", returned, { capture: true, signal });
  window.addEventListener("ua-reconnected", () => model.get("address").returns === returns || tell(), { signal });
  model.on("change:address", show);
  show();
}

export default {
  async render({ model }) {
    await ensureHearing(model);
    const served = Boolean(window.solara?.debug); // in a notebook, the document is Jupyter's
    const leaving = new AbortController();
    model.on("msg:custom", (message, buffers) => {
      if (message.save) save(message.save, buffers[0]);
      else if (served) Object.entries(message.keep).forEach((entry) => store(...entry));
    });
    if (served) {
      fixDocument();
      if (!window.ultimatumConnection) keepConnected();
      window.ultimatumConnection = true;
      followAddress(model, leaving.signal);
      const greet = (kept) => model.send({ kept, width: document.documentElement.clientWidth });
      window.addEventListener("ua-reconnected", () => greet(stored()), { signal: leaving.signal });
      greet(stored());
      document.documentElement.dataset.greeted = true;
    }
    return () => leaving.abort();
  },
};
