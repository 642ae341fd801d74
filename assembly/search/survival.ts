// Filtering and ordering a list of candidates. Only the list of row numbers moves, never the solutions.
import { markNondominated, rankFronts, sortIndices } from '../dominance/index';
import { resetScratch, scratchMark } from '../scratch';
import { Bytes, Floats, Ints } from '../views';
import { copyRow, Solutions } from './solutions';

@unmanaged
export class Candidates {
  pool!: Solutions;
  /** The candidates, as rows of the pool. */
  rows!: Ints;
  /** Set by sortByFront, in the order of `rows`. */
  fronts!: Ints;
  // Work space: `points` has a row for each row of the pool, the others an element.
  points!: Floats;
  keys!: Floats;
  order!: Ints;
  spare!: Ints;
  mask!: Bytes;
}

/** Orders `count` values that lie side by side. */
export function sortValues(values: Floats, count: i32, order: Ints): void {
  const mark = scratchMark();
  sortIndices(values, 0, 1, count, order);
  resetScratch(mark);
}

/** Sorts the candidates from `start` by ascending key. */
function sortByKeys(candidates: Candidates, start: i32, count: i32): void {
  const rows = candidates.rows;
  const spare = candidates.spare;
  const order = candidates.order;
  sortValues(candidates.keys, count, order);
  for (let i = 0; i < count; i++) spare[i] = rows[start + order[i]];
  for (let i = 0; i < count; i++) rows[start + i] = spare[i];
}

/** Keeps, in order, the least violating candidates that no other dominates or, earlier in the list, equals. */
export function keepNondominated(candidates: Candidates, count: i32): i32 {
  const pool = candidates.pool;
  const rows = candidates.rows;
  const violation = pool.violation;
  let least: f64 = f64.MAX_VALUE;
  for (let i = 0; i < count; i++) if (violation[rows[i]] < least) least = violation[rows[i]];
  const points = candidates.points;
  const f = pool.f;
  const objectives = pool.objectives;
  let level = 0;
  for (let i = 0; i < count; i++) {
    if (violation[rows[i]] !== least) continue;
    const row = rows[i];
    inline.always(copyRow(points, level, f, row, objectives));
    rows[level++] = row;
  }
  if (level === 0) return 0;

  const mask = candidates.mask;
  markNondominated(points, level, objectives, mask);
  let kept = 0;
  for (let i = 0; i < level; i++) {
    rows[kept] = rows[i];
    kept += mask[i];
  }
  return kept;
}

/** Sorts by violation, and candidates of equal violation by nondominated front. */
export function sortByFront(candidates: Candidates, count: i32): void {
  const pool = candidates.pool;
  const rows = candidates.rows;
  const keys = candidates.keys;
  const fronts = candidates.fronts;
  let anyViolation = false;
  for (let i = 0; i < count; i++) {
    keys[i] = pool.violation[rows[i]];
    if (keys[i] > 0) anyViolation = true;
  }
  if (anyViolation) sortByKeys(candidates, 0, count);

  for (let start = 0; start < count; ) {
    const violation = pool.violation[rows[start]];
    let size = 0;
    for (; start + size < count && pool.violation[rows[start + size]] === violation; size++) {
      copyRow(candidates.points, size, pool.f, rows[start + size], pool.objectives);
    }
    const mark = scratchMark();
    rankFronts(candidates.points, size, pool.objectives, candidates.spare);
    resetScratch(mark);
    for (let i = 0; i < size; i++) keys[i] = f64(candidates.spare[i]);
    sortByKeys(candidates, start, size);
    const firstFront = start === 0 ? 0 : fronts[start - 1] + 1;
    for (let i = 0; i < size; i++) fronts[start + i] = firstFront + i32(keys[candidates.order[i]]);
    start += size;
  }
}

/** Half of high - low, which cannot overflow. Crowding only needs ratios of differences. */
export function halfGap(low: f64, high: f64): f64 {
  return 0.5 * high - 0.5 * low;
}

/** Reverses `order`, and says whether the values then strictly ascend, as the second of two objectives mostly does. */
function ascendsReversed(values: Floats, count: i32, order: Ints): bool {
  for (let low = 0, high = count - 1; low < high; low++, high--) {
    const first = order[low];
    order[low] = order[high];
    order[high] = first;
  }
  for (let i = 1; i < count; i++) if (values[order[i - 1]] >= values[order[i]]) return false;
  return true;
}

/** Sorts `count` candidates from `start` by descending crowding distance; ties keep their order. */
export function sortByCrowding(candidates: Candidates, start: i32, count: i32): void {
  const f = candidates.pool.f;
  const objectives = candidates.pool.objectives;
  const rows = candidates.rows;
  const values = candidates.points;
  const keys = candidates.keys;
  const order = candidates.order;
  for (let i = 0; i < count; i++) keys[i] = 0;
  for (let k = 0; k < objectives; k++) {
    for (let i = 0; i < count; i++) values[i] = f[rows[start + i] * objectives + k];
    if (k !== 1 || !ascendsReversed(values, count, order)) sortValues(values, count, order);
    const span = halfGap(values[order[0]], values[order[count - 1]]);
    if (span === 0) continue;
    keys[order[0]] = -Infinity;
    keys[order[count - 1]] = -Infinity;
    for (let i = 1; i < count - 1; i++)
      keys[order[i]] -= halfGap(values[order[i - 1]], values[order[i + 1]]) / span;
  }
  sortByKeys(candidates, start, count);
}
