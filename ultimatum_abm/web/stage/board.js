import { range } from "../engine/numbers.js";
import { h } from "./dom.js";

// The players of one run on a canvas. A player's byte is described in dashboard/state/frames.py.
// Places are [x, y] in the unit square; players are numbers.
const ARROWS = { ArrowUp: [0, -1], ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowDown: [0, 1] };

// One pixel for each cell.
class Lattice {
  constructor(canvas, side) {
    canvas.width = canvas.height = side;
    Object.assign(this, { side, context: canvas.getContext("2d"), first: Math.floor(side / 2) * (side + 1) });
    this.image = this.context.createImageData(side, side);
  }

  draw(bytes, palette) {
    const pixels = new Uint32Array(this.image.data.buffer);
    for (let i = 0; i < pixels.length; i++) pixels[i] = palette[bytes[i]];
    this.context.putImageData(this.image, 0, 0);
  }

  // Its place, and half its width.
  dot(player) {
    return [(player % this.side) + 0.5, Math.floor(player / this.side) + 0.5, 0.5].map((cells) => cells / this.side);
  }

  at(place) {
    const [x, y] = place.map((part) => Math.min(this.side - 1, Math.max(0, Math.floor(part * this.side))));
    return y * this.side + x;
  }

  under(place, radius) {
    const middle = this.at(place),
      x = middle % this.side,
      y = Math.floor(middle / this.side),
      players = [];
    for (let row = Math.max(0, y - radius); row <= Math.min(this.side - 1, y + radius); row++)
      for (let column = Math.max(0, x - radius); column <= Math.min(this.side - 1, x + radius); column++)
        if ((column - x) ** 2 + (row - y) ** 2 <= radius ** 2) players.push(row * this.side + column);
    return players;
  }

  beside(player, [dx, dy]) {
    const wrapped = (at) => (at + this.side) % this.side;
    return wrapped(Math.floor(player / this.side) + dy) * this.side + wrapped((player % this.side) + dx);
  }
}

// One dot for each player, over links that are drawn once.
class Network {
  constructor(canvas, dots, links) {
    const size = (canvas.width = canvas.height = window.devicePixelRatio > 1 ? 1000 : 720);
    Object.assign(this, {
      dots,
      links,
      size,
      context: canvas.getContext("2d"),
      players: range(dots.length / 3),
    });
    this.bySize = [...this.players].sort((one, other) => dots[3 * other + 2] - dots[3 * one + 2]);
    [this.first] = this.bySize;
    const { context } = this;
    context.fillStyle = "white";
    context.fillRect(0, 0, size, size);
    context.strokeStyle = `rgba(60,70,85,${Math.min(0.6, 8 / Math.sqrt(links.length + 1))})`;
    context.lineWidth = links.length > 1000 ? 1 : size / 400;
    this.strokeLinks();
    this.image = context.getImageData(0, 0, size, size);
    this.backdrop = this.image.data.slice();
    this.shown = new Uint32Array(this.players.length);
  }

  strokeLinks(player) {
    const { context, links, dots, size } = this;
    for (let at = 0; at < links.length; at += 2) {
      if (player !== undefined && links[at] !== player && links[at + 1] !== player) continue;
      context.beginPath();
      for (const end of [links[at], links[at + 1]]) context.lineTo(dots[3 * end] * size, dots[3 * end + 1] * size);
      context.stroke();
    }
  }

  // Only the dots that changed, and pixel by pixel: thousands of arcs are slow with no graphics card.
  draw(bytes, palette, selected) {
    for (const player of this.bySize) {
      const colour = palette[bytes[player]];
      if (this.shown[player] !== colour) this.fill(player, (this.shown[player] = colour));
    }
    this.context.putImageData(this.image, 0, 0);
    if (selected === null) return;
    Object.assign(this.context, { strokeStyle: "#1b2430", lineWidth: this.size / 500 });
    const [x, y, radius] = this.dot(selected).map((part) => part * this.size);
    const around = new Path2D(`M0 0h${this.size}v${this.size}H0z`); // all but its own dot
    around.moveTo(x + radius, y);
    around.arc(x, y, radius, 0, 2 * Math.PI);
    this.context.save();
    this.context.clip(around, "evenodd");
    this.strokeLinks(selected);
    this.context.restore();
  }

  fill(player, colour) {
    const { size, backdrop, image } = this;
    const [x, y, radius] = this.dot(player).map((part) => part * size);
    const channels = new Uint8Array(Uint32Array.of(colour).buffer);
    for (let row = Math.floor(y - radius); row <= y + radius; row++)
      for (let column = Math.floor(x - radius); column <= x + radius; column++) {
        const cover = Math.min(1, radius + 0.5 - Math.sqrt((column + 0.5 - x) ** 2 + (row + 0.5 - y) ** 2));
        const at = 4 * (row * size + column);
        if (cover > 0)
          for (let n = 0; n < 3; n++) image.data[at + n] = cover * channels[n] + (1 - cover) * backdrop[at + n];
      }
  }

  dot(player) {
    return [...this.dots.subarray(3 * player, 3 * player + 3)];
  }

  gap(player, [x, y]) {
    return Math.hypot(this.dots[3 * player] - x, this.dots[3 * player + 1] - y) - this.dots[3 * player + 2];
  }

  at(place) {
    return this.players.reduce((best, player) => (this.gap(player, place) < this.gap(best, place) ? player : best));
  }

  under(place, radius) {
    return radius ? this.players.filter((player) => this.gap(player, place) <= radius / 100) : [this.at(place)];
  }

  // The keys go from the largest hub down, ten at a time for up and down.
  beside(player, [dx, dy]) {
    return this.bySize.at((this.bySize.indexOf(player) + dx + 10 * dy) % this.bySize.length);
  }
}

// `hand` has select(player), paint(players), and brush(): its radius, or null while explaining.
export class Board {
  constructor(hand) {
    const label = "The players. Arrow keys select one, Enter paints it, Escape clears the selection.";
    this.canvas = h("canvas", { tabindex: 0, role: "img", "aria-label": label });
    this.ring = h(".ua-ring", { hidden: "" });
    this.followed = h(".ua-ring.ua-followed", { hidden: "" });
    this.signs = h(".ua-signs", { "aria-hidden": true });
    this.names = h(".ua-names", { "aria-hidden": true });
    this.portrait = h(".ua-portrait", { hidden: "" });
    this.node = h(".ua-lattice", {}, this.canvas, this.signs, this.followed, this.ring, this.names, this.portrait);
    this.selected = this.network = null;

    const placeOf = ({ clientX, clientY }) => {
      const box = this.canvas.getBoundingClientRect();
      return [(clientX - box.left) / box.width, (clientY - box.top) / box.height];
    };
    // Fills the gap since the last place, so that a quick stroke is a line.
    const stroke = (event) => {
      const to = placeOf(event),
        from = this.brushAt ?? to;
      const steps = Math.ceil(Math.hypot(to[0] - from[0], to[1] - from[1]) * (this.shape.side ?? 100)) || 1;
      const places = Array.from({ length: steps }, (_, n) =>
        to.map((end, axis) => from[axis] + ((end - from[axis]) * (n + 1)) / steps),
      );
      hand.paint(places.flatMap((place) => this.shape.under(place, hand.brush())));
      this.brushAt = to;
    };
    const listen = (type, act) => this.canvas.addEventListener(type, (event) => this.shape && act(event));
    // A click and not a touch, which may be the start of scrolling.
    listen("click", (event) => hand.brush() === null && hand.select(this.shape.at(placeOf(event))));
    listen("pointerdown", (event) => {
      this.brushAt = null;
      if (hand.brush() === null || event.button || !event.isPrimary) return;
      this.canvas.setPointerCapture(event.pointerId);
      stroke(event);
    });
    listen("pointermove", (event) => event.buttons && event.isPrimary && this.brushAt && stroke(event));
    listen("lostpointercapture", () => (this.brushAt = null));
    listen("keydown", (event) => {
      const move = ARROWS[event.key];
      if ((!move && event.key !== "Enter") || event.altKey || event.ctrlKey || event.metaKey) return;
      event.preventDefault();
      if (this.selected === null) hand.select(this.shape.first);
      else if (move) hand.select(this.shape.beside(this.selected, move));
      else if (hand.brush() !== null) hand.paint(this.shape.under(this.shape.dot(this.selected), hand.brush()));
    });
  }

  draw(run, palette) {
    if (run.network !== this.network) {
      this.network = run.network;
      this.shape = run.side ? new Lattice(this.canvas, run.side) : new Network(this.canvas, run.dots, run.links);
      this.node.style.setProperty("--cell", `${100 / (run.side ?? 1)}%`);
      this.node.classList.toggle("ua-ruled", Boolean(run.side) && run.side <= 30);
      this.node.classList.toggle("ua-network", !run.side);
      this.select(null);
    }
    if (!run.portrait) this.shape.draw(run.cells, palette, this.selected);
    this.signs.replaceChildren(...(run.ties?.marked ?? []).map((player) => this.placed(h("i"), player)));
    this.followed.hidden = !run.followed || Boolean(run.portrait);
    if (run.followed) this.placed(this.followed, run.followed.player);
    this.write(run.portrait ? [] : (run.names ?? []));
    this.portrait.hidden = !run.portrait;
    this.canvas.hidden = Boolean(run.portrait);
  }

  // Each name is [x, y, text]. They change only with the network.
  write(names) {
    const key = JSON.stringify(names);
    if (key === this.written) return;
    this.written = key;
    this.names.replaceChildren(
      ...names.map(([x, y, text]) => h("span", { style: `left:${100 * x}%;top:${100 * y}%` }, text)),
    );
  }

  placed(node, player) {
    const [x, y, radius] = this.shape.dot(player);
    node.style.cssText = `left:${100 * x}%;top:${100 * y}%;--width:${200 * radius}%`;
    return node;
  }

  select(player) {
    this.selected = player;
    this.ring.hidden = player === null;
    if (player !== null) this.placed(this.ring, player);
  }
}

// For each view, the pixel that each of the 256 bytes is drawn as.
export function makePalettes({ strategies, colours }) {
  const context = h("canvas", { width: 256, height: 1 }).getContext("2d", { willReadFrequently: true });
  const ramp = context.createLinearGradient(0, 0, 256, 0);
  colours.ramp.forEach((colour, n) => ramp.addColorStop(n / (colours.ramp.length - 1), colour));
  const strategy = (byte) => strategies[byte & 3]?.[2] ?? colours.grey;
  const views = {
    strategy,
    score: () => ramp,
    paid: (byte) => (byte & 16 ? colours.paid : colours.grey),
    changed: (byte) => ((byte & 3) !== ((byte >> 2) & 3) ? strategy(byte) : colours.grey),
  };
  return Object.fromEntries(
    Object.entries(views).map(([name, colourOf]) => {
      for (let byte = 0; byte < 256; byte++) {
        context.fillStyle = colourOf(byte);
        context.fillRect(byte, 0, 1, 1);
      }
      return [name, new Uint32Array(context.getImageData(0, 0, 256, 1).data.buffer)];
    }),
  );
}
