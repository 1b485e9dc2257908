// @ts-check
// Arithmetic, mostly on lists.

/** @param {number} length */
export const range = (length) => Array.from({ length }, (_, n) => n);

/** @param {number[]} values */
export const sum = (values) => values.reduce((total, value) => total + value, 0);

/** Rounded, to hide the floating-point error of the sum. @param {number[]} values */
export const mean = (values) => Number((sum(values) / values.length).toPrecision(13));

/** @param {number[]} one @param {number[]} other */
export const dot = (one, other) => one.reduce((total, value, n) => total + value * other[n], 0);

/** As Python rounds: a half goes to the even number. @param {number} value */
export function round(value) {
  const nearest = Math.round(value);
  return nearest - value === 0.5 && nearest % 2 ? nearest - 1 : nearest;
}
