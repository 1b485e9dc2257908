/**
 * Strings among the children become text nodes, so nothing a user typed is read as markup.
 * @param {string} tag With its classes, such as "p.ua-hint"; a div if it has no name.
 * @param {Record<string, any>} [attributes] Listeners too, such as onclick. False leaves one out.
 * @param {...any} children Lists are spread, and false, null and undefined are left out.
 * @returns {any}
 */
export function h(tag, attributes = {}, ...children) {
  const [name, ...classes] = tag.split(".");
  const node = document.createElement(name || "div");
  node.classList.add(...classes);
  for (const [key, value] of Object.entries(attributes)) {
    if (typeof value === "function") node[key] = value;
    else if (value !== false && value !== undefined) node.setAttribute(key, value);
  }
  node.append(...present(children));
  return node;
}

const present = (children) => children.flat(4).filter((child) => child || child === 0);

/**
 * Refills `holder` only if `facts` have changed, so that an update never disturbs typing or a run.
 * @param {any} holder @param {unknown} facts @param {() => any} build Gives its children.
 * @returns {boolean} Whether it did.
 */
export function keep(holder, facts, build) {
  const key = JSON.stringify([facts]);
  if (holder.builtFor === key) return false;
  holder.builtFor = key;
  const named = (control) => control.getAttribute("aria-label") ?? control.textContent;
  const focused = holder.contains(document.activeElement) && named(document.activeElement);
  const summaries = () => [...holder.querySelectorAll("summary")];
  const unfolded = summaries()
    .filter((summary) => summary.parentNode.open)
    .map(named);
  holder.replaceChildren(...present([build()]));
  for (const summary of summaries()) summary.parentNode.open = unfolded.includes(named(summary));
  if (focused !== false) {
    const controls = [...holder.querySelectorAll("button, summary, a, input, [tabindex]")];
    const same = controls.find((control) => named(control) === focused);
    (same ?? holder.querySelector("h2[tabindex]"))?.focus({ preventScroll: true });
  }
  return true;
}

/** @param {string[]} header @param {string[][]} rows */
export function table(header, rows) {
  const row = (tag, cells) => h("tr", {}, ...cells.map((text) => h(tag, {}, text)));
  return h("table.ua-table", {}, row("th", header), ...rows.map((cells) => row("td", cells)));
}

export function setText(node, text) {
  if (node.textContent !== text) node.textContent = text;
}

export function menu(label, options) {
  const items = options.map(([value, text]) => h("option", { value }, text));
  const select = h("select", { "aria-label": label }, ...items);
  return { select, node: h("label", {}, label, select) };
}

export const swatch = (background) => h("i.ua-swatch", { style: `background:${background}` });

export function svg(tag, attributes = {}, ...children) {
  const node = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [key, value] of Object.entries(attributes)) node.setAttribute(key, value);
  node.append(...children);
  return node;
}
