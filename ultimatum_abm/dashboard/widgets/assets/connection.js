import { h } from "../../../web/stage/dom.js";

// Left alone, Solara's kernel client waits 10 to 30 s after a failed try, and gives up after a few.
// This replaces its retries, and so depends on the private names of the pinned release.
const MS_BETWEEN_TRIES = 400;
const MS_TO_ANSWER = 1500;
const MS_TO_CONNECT = 2000;

export function keepConnected() {
  const kernel = window.solara.debug.kernel();
  let triedAt = 0, patience = MS_TO_CONNECT;
  kernel._reconnect = () => {
    kernel._updateConnectionStatus("connecting");
    kernel._clearSocket();
  };
  kernel.connectionStatusChanged.connect((_, status) => {
    if (status !== "connected") return;
    patience = MS_TO_CONNECT;
    kernel._sendPending(); // or what was done meanwhile holds up everything for another 3 s
    window.dispatchEvent(new Event("ua-reconnected"));
  });

  // After a change of network, a socket can look open and lead nowhere.
  window.addEventListener("online", () => {
    const socket = kernel._ws;
    if (kernel.connectionStatus !== "connected") return;
    const timer = setTimeout(() => kernel._ws === socket && kernel._reconnect(), MS_TO_ANSWER);
    kernel.requestKernelInfo().then(() => clearTimeout(timer), () => {});
  });

  async function check() {
    if (window.app.needsRefresh) return offerRefresh();
    if (kernel.isDisposed) return;
    const waiting = kernel._ws && performance.now() - triedAt < patience;
    if (kernel.connectionStatus !== "connected" && !waiting) probe();
    setTimeout(check, MS_BETWEEN_TRIES);
  }

  // A plain request first, because browsers hold back a socket after several have failed.
  async function probe() {
    const asked = performance.now();
    const options = { cache: "no-store", signal: AbortSignal.timeout(10000) };
    const answer = await fetch(`${window.solara.rootPath}/readyz`, options).catch(() => null);
    if (!answer?.ok || triedAt > asked || kernel.isDisposed || kernel.connectionStatus === "connected") return;
    if (kernel._ws) patience *= 2; // the last try was cut short, perhaps only for being slow
    triedAt = performance.now();
    kernel._createSocket();
    kernel._ws.onclose = kernel._ws.onerror = kernel._onWSClose;
  }

  check();
}

// A modal dialog lies above everything, Solara's own overlay included.
function offerRefresh() {
  const button = h("button", {}, "Refresh");
  button.onclick = () => location.reload();
  const title = "The server has ended this session";
  const advice = "The server was restarted, or the connection was lost for too long. Press Refresh. Your settings, sweep and answers are kept.";
  const dialog = h("dialog.ua-refresh", { "aria-label": title }, h("h2", {}, title), h("p", {}, advice), button);
  dialog.onclose = () => dialog.showModal();
  document.body.appendChild(dialog).showModal();
}
