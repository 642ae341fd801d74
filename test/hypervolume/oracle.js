// Slow, plain and exact: hypervolume in BigInt arithmetic, sharing nothing with the kernels.

/** An integer and a shift such that `value` is the integer over 2^shift. */
function toFraction(value) {
  let [scaled, shift] = [value, 0];
  for (; !Number.isInteger(scaled); shift++) scaled *= 2;
  return { integer: BigInt(scaled), shift };
}

/** Integers and a binary exponent that together equal the doubles exactly. */
function toIntegers(values) {
  const fractions = values.map(toFraction);
  const shift = Math.max(...fractions.map((fraction) => fraction.shift));
  return { integers: fractions.map((fraction) => fraction.integer << BigInt(shift - fraction.shift)), shift };
}

function toNumber(integer, shift) {
  const dropped = Math.max(0, integer.toString(2).length - 64);
  const half = (dropped - shift) >> 1;
  return Number(integer >> BigInt(dropped)) * 2 ** half * 2 ** (dropped - shift - half);
}

function toBoxes(points, reference) {
  const columns = reference.map((bound, j) => toIntegers([bound, ...points.map((point) => point[j])]));
  const boxes = points.map((_, i) =>
    columns.map(({ integers }) => (integers[i + 1] < integers[0] ? integers[0] - integers[i + 1] : 0n)),
  );
  return { boxes, shift: columns.reduce((sum, column) => sum + column.shift, 0) };
}

// biome-ignore lint/complexity/useMathMinMax: Math.min refuses BigInts.
const smaller = (a, b) => (a < b ? a : b);
const contains = (outer, inner) => outer.every((side, j) => side >= inner[j]);

function exclusive(box, others) {
  const overlaps = others.map((other) => other.map((side, j) => smaller(side, box[j])));
  return box.reduce((volume, side) => volume * side, 1n) - union(overlaps);
}

function union(boxes) {
  let kept = [];
  for (const box of boxes) {
    if (!kept.some((other) => contains(other, box))) {
      kept = [...kept.filter((other) => !contains(box, other)), box];
    }
  }
  kept.sort((a, b) => Number(b[0] - a[0]));
  return kept.reduce((sum, box, i) => sum + exclusive(box, kept.slice(0, i)), 0n);
}

export function exactHypervolume(points, reference) {
  const { boxes, shift } = toBoxes(points, reference);
  return toNumber(union(boxes), shift);
}

export function exactContributions(points, reference) {
  const { boxes, shift } = toBoxes(points, reference);
  return boxes.map((box, i) => toNumber(exclusive(box, boxes.toSpliced(i, 1)), shift));
}

/** For integer points from `least` up: visits every unit cell below the reference. */
export function countCells(points, reference, least) {
  const result = { volume: 0, contributions: points.map(() => 0) };
  const visit = (axis, holders) => {
    if (holders.length === 0) return;
    if (axis === reference.length) {
      result.volume++;
      if (holders.length === 1) result.contributions[holders[0]]++;
      return;
    }
    for (let cell = least; cell < reference[axis]; cell++)
      visit(
        axis + 1,
        holders.filter((i) => points[i][axis] <= cell),
      );
  };
  visit(0, [...points.keys()]);
  return result;
}
