// Text always goes in as text: nothing in the room builds HTML from a string.
export function make(tag, properties = {}, ...children) {
  const [name, ...classes] = tag.split(".");
  const element = document.createElement(name);
  if (classes.length) element.className = classes.join(" ");
  for (const [key, value] of Object.entries(properties)) {
    if (/^(aria-|data-|role$|style$)/.test(key)) element.setAttribute(key, value);
    else element[key] = value;
  }
  element.append(...present(children));
  return element;
}

const present = (children) => children.flat(3).filter((child) => child || child === 0);

export const byId = (id) => document.getElementById(id);
export const button = (words, onclick, kind = "") =>
  make(`button${kind}`, { type: "button", onclick }, words);
export const fold = (words, content) => make("details", {}, make("summary", {}, words), content);
export const counted = (number, noun) => `${number} ${noun}${number === 1 ? "" : "s"}`;
export const percent = (share, digits = 1) => `${(100 * share).toFixed(digits)}%`;
// Rounded down, so that a near miss never reads as the goal.
export const reached = (share) => percent(Math.floor(1000 * share + 1e-6) / 1000);
export const money = (cost) =>
  cost.toLocaleString("en", { maximumFractionDigits: cost < 100 ? 1 : 0 });
export const pageLink = (words, query, kind = "") =>
  make(`a${kind}`, { href: `../?${query}`, target: "ultimatum-page" }, words);

// Rebuilds `holder` only if `facts` have changed, so that a poll never disturbs typing.
export function keep(holder, facts, build) {
  const key = JSON.stringify(facts);
  if (holder.builtFor === key) return false;
  holder.builtFor = key;
  const named = (control) => control.getAttribute("aria-label") ?? control.textContent;
  const focused = holder.contains(document.activeElement) && named(document.activeElement);
  const summaries = () => [...holder.querySelectorAll("summary")];
  const unfolded = summaries().filter((summary) => summary.parentNode.open).map(named);
  holder.replaceChildren(...present([build()]));
  for (const summary of summaries()) summary.parentNode.open = unfolded.includes(named(summary));
  if (focused !== false) {
    const controls = [...holder.querySelectorAll("button, summary, a, [tabindex]")];
    const same = controls.find((control) => named(control) === focused);
    (same ?? holder.querySelector("h2[tabindex], .primary"))?.focus({ preventScroll: true });
  }
  return true;
}

// `columns` are [heading, class] pairs; a row is { cells, own, under }, where `under` is a second line.
export function table(caption, columns, rows) {
  const cell = (tag, content, n) => make(tag + (columns[n][1] ?? ""), {}, content);
  return make(
    "table",
    {},
    make("caption", {}, caption),
    make("thead", {}, make("tr", {}, columns.map(([heading], n) => cell("th", heading, n)))),
    make(
      "tbody",
      {},
      rows.map(({ cells, own, under }) => [
        make(own ? "tr.own" : "tr", {}, cells.map((content, n) => cell("td", content, n))),
        under && make("tr.under", {}, make("td"), make("td", { colSpan: cells.length - 1 }, under)),
      ]),
    ),
  );
}
