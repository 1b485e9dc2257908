// @ts-check
// The random stream of simulation/randomness.py, which explains it.

export const PURPOSES = { start: 1, update: 2, neighbour: 4, strategy: 5, turn: 6, network: 7 };

/** @param {bigint} x */
function scramble(x) {
  let z = BigInt.asUintN(64, x + 0x9e3779b97f4a7c15n);
  z = BigInt.asUintN(64, (z ^ (z >> 30n)) * 0xbf58476d1ce4e5b9n);
  z = BigInt.asUintN(64, (z ^ (z >> 27n)) * 0x94d049bb133111ebn);
  return z ^ (z >> 31n);
}

/** @param {number} cellKey @param {number} low @param {number} high */
function mix(cellKey, low, high) {
  let x = Math.imul(cellKey ^ low, 0x7feb352d);
  x = Math.imul((x ^ (x >>> 15)) + high, 0x846ca68b);
  return (x ^ (x >>> 16)) >>> 0;
}

/** A number for each cell, in one generation and for one purpose. */
export class Stream {
  /** @param {bigint} key */
  constructor(key) {
    this.key = key;
    this.low = Number(BigInt.asIntN(32, key));
    this.high = Number(BigInt.asIntN(32, key >> 32n));
  }

  /** @param {bigint} seed @param {number} generation @param {number} purpose */
  static of(seed, generation, purpose) {
    return new Stream(scramble(scramble(scramble(seed) + BigInt(purpose)) + BigInt(generation)));
  }

  /** 32 bits. @param {number} cell */
  word(cell) {
    return mix(mix(cell, 0x85a308d3 | 0, 0x243f6a88), this.low, this.high);
  }

  /** @param {number} options @param {number} cell @returns {number} */
  below(options, cell) {
    const product = this.word(cell) * options;
    const drawn = Math.floor(product / 2 ** 32),
      rest = product - drawn * 2 ** 32;
    const biased = rest < options && rest < 2 ** 32 % options;
    return biased ? new Stream(scramble(this.key)).below(options, cell) : drawn;
  }

  /**
   * A fair choice: by the low bits of `word`, where those will do.
   * @param {number} options @param {number} word @param {number} cell
   */
  oneOf(options, word, cell) {
    return options <= 4 && options !== 3 ? word & (options - 1) : this.below(options, cell);
  }
}

/** The word's number between 0 and 1, which decides on imitation. @param {number} word */
export const uniform = (word) => ((Math.imul(word, 0x9e3779b1) >>> 1) + 0.5) / 2 ** 31;

/**
 * A function that gives the next 64-bit number for a seed's network.
 * @param {bigint} seed @param {number} first
 */
export function networkDraws(seed, first) {
  const { key } = Stream.of(seed, 0, PURPOSES.network);
  let position = BigInt(first);
  return () => scramble(scramble(position++) ^ key);
}
