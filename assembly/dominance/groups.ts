// Sorts a huge set of two objectives within the cache. One pass copies the points into groups by their first
// value, and each group is then sorted, and later swept, on its own. There is no JS twin: the order is the same.
import { resetScratch, scratchMark, takeScratch } from '../scratch';
import { Floats, Ints } from '../views';
import { sortRows } from './sort';

/** Fewer fit the cache as they are. */
export const MIN_GROUPED_ROWS = 1 << 18;
const ROWS_PER_GROUP = 4096;
const SAMPLE_ROWS = 512;

/** Never falls as `value` rises. Values beyond the sample's range join the outer groups, and NaN the first. */
function groupOf(value: v128, origin: v128, scale: v128, last: v128): i32 {
  const group = f64x2.pmin(f64x2.pmax(f64x2.splat(0), f64x2.mul(f64x2.sub(value, origin), scale)), last);
  // Adding 2^52 rounds the number and leaves it in the low bits.
  return i32x4.extract_lane(f64x2.add(group, f64x2.splat(4503599627370496)), 0);
}

/** Moves the copies from `start` to `end` into their order while they are in the cache, so a sweep reads straight on. */
function putInOrder(copies: Floats, sources: Ints, order: Ints, start: i32, end: i32): void {
  const mark = scratchMark();
  const sorted = takeScratch<Floats>(end - start, 16);
  for (let i = start; i < end; i++) {
    sorted.setPair(2 * (i - start), copies.pair(2 * order[i]));
    order[i] = sources[order[i]];
  }
  memory.copy(copies.address(2 * start), sorted.address(0), 16 * (end - start));
  for (let i = start; i < end; i++) {
    sources[i] = order[i];
    order[i] = i;
  }
  resetScratch(mark);
}

/**
 * Gives a copy of the `count` rows in `order`, and in `sources` the row that each came from. `order` then lists
 * the copies as sortRows would have listed the rows.
 */
export function sortInGroups(
  points: Floats,
  keyColumns: i32,
  order: Ints,
  count: i32,
  sources: Ints,
): Floats {
  const groups = count / ROWS_PER_GROUP;
  const copies = takeScratch<Floats>(count, 16);
  const cursors = takeScratch<Ints>(groups + 1, 4);
  let origin = f64x2.splat(Infinity);
  let highest = f64x2.splat(-Infinity);
  for (let i = 0; i < count; i += count / SAMPLE_ROWS) {
    origin = f64x2.pmin(origin, points.pair(2 * order[i]));
    highest = f64x2.pmax(highest, points.pair(2 * order[i]));
  }
  const last = f64x2.splat(groups - 1);
  const scale = f64x2.div(last, f64x2.sub(highest, origin));

  memory.fill(cursors.address(0), 0, 4 * (groups + 1));
  for (let i = 0; i < count; i++) {
    const counter = cursors.from(inline.always(groupOf(points.pair(2 * order[i]), origin, scale, last)) + 1);
    counter[0]++;
  }
  for (let group = 1; group < groups; group++) cursors[group] += cursors[group - 1];
  for (let i = 0; i < count; i++) {
    const row = order[i];
    const point = points.pair(2 * row);
    const cursor = cursors.from(inline.always(groupOf(point, origin, scale, last)));
    const copy = cursor[0];
    cursor[0] = copy + 1;
    copies.setPair(2 * copy, point);
    sources[copy] = row;
  }
  for (let group = 0, start = 0; group < groups; start = cursors[group++]) {
    const end = cursors[group];
    for (let i = start; i < end; i++) order[i] = i;
    sortRows(copies, 2, keyColumns, order.from(start), end - start);
    putInOrder(copies, sources, order, start, end);
  }
  return copies;
}
