// Reduces a box and the points that may cover it to the smallest problem with the same uncovered volume.
import { takeScratch } from '../scratch';
import { isOutOfTime } from './clock';
import { INNER_POINTS } from './few-points';
import { PACKED_AXES, PACKED_POINTS } from './packed-box';
import { Corner, RankColumns, takeColumns } from './rank-columns';
import { pointsAbove, raiseLower } from './scan';

export const MAX_SWEPT_AXES = 3;
/** Past this, the sweep is cheaper than a filter that may take quadratic time. */
const MAX_TURNS_BEFORE_SWEEP = 48;
const GOLDEN_SECTION: f64 = 0.618;

/** packed.ts drops dominated points as it meets them, which is cheaper unless most are, as on few axes. */
function mostUnfiltered(axes: i32): i32 {
  if (axes > PACKED_AXES) return INNER_POINTS;
  return axes > 4 ? PACKED_POINTS : 16;
}

/** The bits of the points that exist, among the 64 from `first`. */
function existing(count: i32, first: i32): u64 {
  return <u64>-1 >> max(0, first + 64 - count);
}

/** Removes the points that `corner` covers. The last point takes the place of each. */
export function removeCovered<Rank>(set: RankColumns<Rank>, corner: Corner<Rank>): void {
  const axes = set.axes;
  const before = set.count;
  for (let first = (before - 1) & ~63; first >= 0; first -= 64) {
    let covered = pointsAbove<Rank>(set, first, corner, 0) & existing(before, first);
    while (covered !== 0) {
      const bit = 63 - <i32>clz(covered);
      covered ^= (<u64>1) << bit;
      const last = set.point(--set.count);
      const place = set.point(first + bit);
      for (let axis = 0; axis < axes; axis++) {
        place.write(axis, last.rank(axis));
        last.write(axis, 0);
      }
    }
  }
}

/**
 * Each point that is still there knocks out those it covers. They take turns in a scattered order, because in a
 * sorted one the weak points may all come first.
 */
function dropDominated<Rank>(set: RankColumns<Rank>): void {
  const count = set.count;
  const alive = takeScratch<usize>((count + 63) >> 6, 8);
  for (let first = 0; first < count; first += 64) store<u64>(alive + (first >> 3), existing(count, first));
  const mask = -1 >>> clz(count - 1);
  const stride = <i32>(mask * GOLDEN_SECTION) | 1;
  let turnsLeft = set.axes <= MAX_SWEPT_AXES ? MAX_TURNS_BEFORE_SWEEP : count;
  for (let step = 0, index = 0; step <= mask; step++, index = (index + stride) & mask) {
    const word = alive + ((index >> 6) << 3);
    const bit = (<u64>1) << index;
    if (index >= count || (load<u64>(word) & bit) === 0) continue;
    if (turnsLeft-- === 0 || isOutOfTime(count >> 3)) break;
    const point = set.point(index);
    for (let first = 0; first < count; first += 64) {
      const at = alive + (first >> 3);
      store<u64>(at, load<u64>(at) & ~pointsAbove<Rank>(set, first, point, 0));
    }
    store<u64>(word, load<u64>(word) | bit);
  }
  let kept = 0;
  for (let first = 0; first < count; first += 64) {
    for (let rest = load<u64>(alive + (first >> 3)); rest !== 0; rest &= rest - 1) {
      set.point(kept++).copy(set.point(first + <i32>ctz(rest)), set.axes);
    }
  }
  set.count = kept;
}

/**
 * The points that reach into the box (floor, upper], cut back to `upper`, or null if one covers all of it.
 * Slabs that are wholly covered are left out: the rest of the box starts at the corner written to `lower`.
 * `set` must be padded; the result is not.
 */
export function clipToBox<Rank>(
  set: RankColumns<Rank>,
  floor: Corner<Rank>,
  upper: Corner<Rank>,
  lower: Corner<Rank>,
): RankColumns<Rank> | null {
  const axes = set.axes;
  for (let axis = 0; axis < axes; axis++) lower.setVector(axis, floor.vector(axis));
  if (!raiseLower(set, lower, upper)) return null;
  const clipped = takeColumns<Rank>(set.count, axes, set.tables);
  let count = 0;
  for (let first = 0; first < set.count; first += 64) {
    for (let rest = pointsAbove<Rank>(set, first, lower, axes); rest !== 0; rest &= rest - 1) {
      clipped.point(count++).copy(set.point(first + <i32>ctz(rest)), axes);
    }
  }
  clipped.count = count;
  for (let block = clipped.ranks, end = clipped.end; block < end; ) {
    for (let axis = 0; axis < axes; axis++, block += 16) {
      v128.store(block, v128.min<Rank>(v128.load(block), upper.vector(axis)));
    }
  }
  if (count > mostUnfiltered(axes)) dropDominated(clipped);
  return clipped;
}
