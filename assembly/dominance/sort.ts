// A stable sort of row numbers by one or more columns, in time linear in the rows on all but contrived data.
//
// The range of the keys is cut into about 64 equal cells per row, and two counting passes, one per half of the
// cell number, order the rows by cell without a branch. The few rows that share a cell are finished by
// insertion, on a finer place that spares most visits to the keys themselves. A crowded cell is sorted again, cut by the keys' bit patterns, of which there are only 2^64: that
// bounds the depth at 8 per column however skewed the values are. A run of equal keys moves on to the next column.
//
// Memory: two arrays of one item per row (place << 32 | row) and two tallies per digit. A nested sort reuses
// their start, which the outer sort has finished reading.
import { resetScratch, scratchMark, takeScratch } from '../scratch';
import { Floats, Ints } from '../views';
import { Longs } from './views';

const MAX_INSERTION_ROWS = 16;
const MAX_DIGIT_BITS = 12;
/** A key's place in its range is kept to this many bits, of which the highest are its cell. */
const PLACE_BITS = 30;
/** Adding this rounds a small non-negative number and leaves the integer in the low bits of the sum. */
const ROUNDER: f64 = 4503599627370496;

let keys = changetype<Floats>(0);
let items = changetype<Longs>(0);
let tallies = changetype<Ints>(0);
let lowestKey: f64 = 0;
let highestKey: f64 = 0;

function digitBits(count: i32): i32 {
  return min((38 - clz(count)) >> 1, MAX_DIGIT_BITS);
}

function comesBefore(first: Floats, second: Floats, keyColumns: i32): bool {
  let column = 0;
  while (first[column] === second[column] && column + 1 < keyColumns) column++;
  return first[column] < second[column];
}

function insertRows(values: Floats, stride: i32, keyColumns: i32, order: Ints, count: i32): void {
  for (let next = 1; next < count; next++) {
    const row = order[next];
    const key = values.from(row * stride);
    let hole = next;
    for (; hole > 0; hole--) {
      const other = order[hole - 1];
      if (!inline.always(comesBefore(key, values.from(other * stride), keyColumns))) break;
      order[hole] = other;
    }
    order[hole] = row;
  }
}

function setKeyRange(lowest: v128, highest: v128): void {
  lowestKey = min(f64x2.extract_lane(lowest, 0), f64x2.extract_lane(lowest, 1));
  highestKey = max(f64x2.extract_lane(highest, 0), f64x2.extract_lane(highest, 1));
}

function gatherKeys(values: Floats, stride: i32, order: Ints, count: i32): void {
  const target = keys;
  let lowest = f64x2.splat(Infinity);
  let highest = f64x2.splat(-Infinity);
  for (let i = 0; i < count; i += 4) {
    const at = min(i, count - 4);
    const rows = order.from(at);
    const first = values.gather(rows[0] * stride, rows[1] * stride);
    const second = values.gather(rows[2] * stride, rows[3] * stride);
    target.setPair(at, first);
    target.setPair(at + 2, second);
    lowest = f64x2.pmin(f64x2.pmin(lowest, first), second);
    highest = f64x2.pmax(f64x2.pmax(highest, first), second);
  }
  setKeyRange(lowest, highest);
}

function narrowToFiniteKeys(count: i32): void {
  let lowest = f64x2.splat(Infinity);
  let highest = f64x2.splat(-Infinity);
  for (let i = 0; i < count; i += 2) {
    const pair = keys.pair(min(i, count - 2));
    // This turns infinities into NaN, which pmin and pmax pass over.
    const finite = f64x2.add(pair, f64x2.sub(pair, pair));
    lowest = f64x2.pmin(lowest, finite);
    highest = f64x2.pmax(highest, finite);
  }
  setKeyRange(lowest, highest);
}

/** The place of `value` among all doubles; −0 and 0 share one. */
function ordinal(value: f64): i64 {
  const magnitude = reinterpret<i64>(abs(value));
  return select<i64>(-magnitude, magnitude, value < 0);
}

function replaceKeysByOrdinals(count: i32, lowest: f64, highest: f64): void {
  const origin = ordinal(lowest);
  for (let i = 0; i < count; i++) keys[i] = <f64>(<u64>(inline.always(ordinal(keys[i])) - origin));
  lowestKey = 0;
  highestKey = <f64>(<u64>(ordinal(highest) - origin));
}

/** The first and the last cell are kept for infinite keys. */
function assignPlaces(order: Ints, count: i32, placesPerCell: i32): void {
  const source = keys;
  const target = items;
  const origin = f64x2.splat(lowestKey);
  const scale = f64x2.splat(<f64>((1 << PLACE_BITS) - 3 * placesPerCell) / (highestKey - lowestKey));
  const firstCell = f64x2.splat(ROUNDER);
  const secondCell = f64x2.splat(ROUNDER + placesPerCell);
  const lastCell = f64x2.splat(ROUNDER + <f64>((1 << PLACE_BITS) - 1));
  for (let i = 0; i < count; i += 4) {
    const at = min(i, count - 4);
    let low = f64x2.add(f64x2.mul(f64x2.sub(source.pair(at), origin), scale), secondCell);
    let high = f64x2.add(f64x2.mul(f64x2.sub(source.pair(at + 2), origin), scale), secondCell);
    low = f64x2.pmin(f64x2.pmax(firstCell, low), lastCell);
    high = f64x2.pmin(f64x2.pmax(firstCell, high), lastCell);
    target.setPair(at, v128.or(i64x2.shl(low, 32), v128.load32x2_u(order.address(at))));
    target.setPair(at + 2, v128.or(i64x2.shl(high, 32), v128.load32x2_u(order.address(at + 2))));
  }
}

function takePlace(starts: Ints, item: u64, shift: u64, mask: i32): i32 {
  const start = starts.from(<i32>(item >> shift) & mask);
  const place = start[0];
  start[0] = place + 1;
  return place;
}

function distribute(source: Longs, target: Longs, count: i32, starts: Ints, shift: u64, mask: i32): void {
  let i = 0;
  for (; i + 4 <= count; i += 4) {
    const four = changetype<Longs>(source.address(i));
    const first = four[0];
    const second = four[1];
    const third = four[2];
    const fourth = four[3];
    const firstPlace = inline.always(takePlace(starts, first, shift, mask));
    const secondPlace = inline.always(takePlace(starts, second, shift, mask));
    const thirdPlace = inline.always(takePlace(starts, third, shift, mask));
    const fourthPlace = inline.always(takePlace(starts, fourth, shift, mask));
    target[firstPlace] = first;
    target[secondPlace] = second;
    target[thirdPlace] = third;
    target[fourthPlace] = fourth;
  }
  for (; i < count; i++) target[inline.always(takePlace(starts, source[i], shift, mask))] = source[i];
}

/** Replaces each tally by the sum of those before it. */
function turnIntoStarts(counts: Ints, length: i32): void {
  const zero = i32x4.splat(0);
  let total = zero;
  for (let i = 0; i < length; i += 4) {
    const quad = counts.quad(i);
    let sums = i32x4.add(quad, i32x4.shuffle(zero, quad, 3, 4, 5, 6));
    sums = i32x4.add(sums, i32x4.shuffle(zero, sums, 2, 3, 4, 5));
    counts.setQuad(i, i32x4.add(total, i32x4.sub(sums, quad)));
    total = i32x4.add(total, i32x4.shuffle(sums, sums, 3, 3, 3, 3));
  }
}

function unpackRows(order: Ints, count: i32): void {
  const source = items;
  for (let i = 0; i < count; i += 4) {
    const at = min(i, count - 4);
    order.setQuad(at, i32x4.shuffle(source.pair(at), source.pair(at + 2), 0, 2, 4, 6));
  }
}

/** The first item from `start` that shares its cell with the next, or else `count` − 1 or more. */
function findSharedCell(sorted: Longs, start: i32, count: i32, placesPerCell: i32): i32 {
  const limit = i32x4.splat(placesPerCell);
  for (let i = start; i < count - 1; i += 4) {
    const places = i32x4.shuffle(sorted.pair(i), sorted.pair(i + 2), 1, 3, 5, 7);
    const nextPlaces = i32x4.shuffle(sorted.pair(i + 1), sorted.pair(i + 3), 1, 3, 5, 7);
    const isShared = i32x4.bitmask(i32x4.lt_s(v128.xor(places, nextPlaces), limit));
    if (isShared !== 0) return i + ctz(isShared);
  }
  return count;
}

/** Sorts the items of one cell, and returns whether their places all differ. */
function insertItems(cell: Longs, order: Ints, count: i32): bool {
  let isSettled = true;
  for (let next = 1; next < count; next++) {
    const item = cell[next];
    let hole = next;
    for (; hole > 0 && cell[hole - 1] >> 32 > item >> 32; hole--) {
      cell[hole] = cell[hole - 1];
      order[hole] = order[hole - 1];
    }
    cell[hole] = item;
    order[hole] = <i32>item;
    if (hole > 0 && (cell[hole - 1] ^ item) >> 32 === 0) isSettled = false;
  }
  return isSettled;
}

function sortItemsByCell(count: i32, bits: i32, cellShift: u64): void {
  const source = items;
  const digits = 1 << bits;
  const low = tallies;
  const high = low.from(digits);
  for (let digit = 0; digit < 2 * digits; digit += 4) low.setQuad(digit, i32x4.splat(0));
  for (let i = 0; i < count; i++) {
    const cell = <i32>(source[i] >> cellShift);
    low[cell & (digits - 1)]++;
    high[cell >> bits]++;
  }
  turnIntoStarts(low, digits);
  turnIntoStarts(high, digits);
  distribute(source, changetype<Longs>(keys), count, low, cellShift, digits - 1);
  distribute(changetype<Longs>(keys), source, count, high, cellShift + bits, digits - 1);
}

function sortRun(values: Floats, stride: i32, keyColumns: i32, order: Ints, count: i32, depth: i32): void {
  gatherKeys(values, stride, order, count);
  const lowest = lowestKey;
  const highest = highestKey;
  if (!(lowest < highest)) {
    if (keyColumns > 1) sortRun(values.from(1), stride, keyColumns - 1, order, count, 0);
    return;
  }
  if (highest - lowest === Infinity) narrowToFiniteKeys(count);
  const range = highestKey - lowestKey;
  // Half of all bit patterns lie near 0, so keys around it get a second try at equal cells.
  const isSkewed = depth > (lowest <= 0 && highest >= 0 ? 1 : 0);
  if (isSkewed || !(range > 1e-300 && range < Infinity)) replaceKeysByOrdinals(count, lowest, highest);

  const bits = digitBits(count);
  const placesPerCell = 1 << (PLACE_BITS - 2 * bits);
  const cellShift = <u64>(32 + PLACE_BITS - 2 * bits);
  assignPlaces(order, count, placesPerCell);
  sortItemsByCell(count, bits, cellShift);
  unpackRows(order, count);

  const sorted = items;
  for (let next = 0; ; ) {
    const start = inline.always(findSharedCell(sorted, next, count, placesPerCell));
    if (start >= count - 1) return;
    next = start + 2;
    while (next < count && (sorted[next] ^ sorted[start]) >> cellShift === 0) next++;
    const length = next - start;
    const rows = order.from(start);
    if (length > MAX_INSERTION_ROWS) sortRun(values, stride, keyColumns, rows, length, depth + 1);
    else if (!insertItems(changetype<Longs>(sorted.address(start)), rows, length)) {
      insertRows(values, stride, keyColumns, rows, length);
    }
  }
}

/** Sorts the row numbers in `order` by values[row × stride], then by the next `keyColumns` − 1 values. */
export function sortRows(values: Floats, stride: i32, keyColumns: i32, order: Ints, count: i32): void {
  if (count <= MAX_INSERTION_ROWS) {
    insertRows(values, stride, keyColumns, order, count);
    return;
  }
  const mark = scratchMark();
  keys = takeScratch<Floats>(count, 8);
  items = takeScratch<Longs>(count + 2, 8);
  tallies = takeScratch<Ints>(2 << digitBits(count), 4);
  sortRun(values, stride, keyColumns, order, count, 0);
  resetScratch(mark);
}

export function fillSequence(order: Ints, count: i32): void {
  let i = 0;
  for (let quad = i32x4(0, 1, 2, 3); i + 4 <= count; i += 4) {
    order.setQuad(i, quad);
    quad = i32x4.add(quad, i32x4.splat(4));
  }
  for (; i < count; i++) order[i] = i;
}

/** Fills `order` with 0 … count − 1 so that values[offset + order[i] × stride] ascends. Stable; −0 equals 0. */
export function sortIndices(values: Floats, offset: i32, stride: i32, count: i32, order: Ints): void {
  fillSequence(order, count);
  sortRows(values.from(offset), stride, 1, order, count);
}
