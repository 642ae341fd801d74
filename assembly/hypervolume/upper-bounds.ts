// The hypervolume of 4 to 6 objectives by a box decomposition, after Lacour, Klamroth and Fonseca.
//
// The points are swept along one objective. On the other axes, what they leave uncovered is the union of the
// regions below its corners, the local upper bounds. On each axis a bound lies against one point, its definer
// there. Cut off at the definers of the later axes, the regions are disjoint boxes. A new point covers part of
// the box of each bound above it, and replaces that bound by copies that are lowered to the point on one axis.
// Every term is a product of differences of input values, so nothing cancels.
//
// Values are distinct ranks from 1, so a bound's rank on an axis names its definer. Bounds are kept twice: as
// rows of one vector each, and in blocks of 32 by axis, where the search for those above a point is fast.
// Time O(N B) for B bounds, which is O(N) with 4 objectives. There is no JS twin, as the gain is SIMD's.
import { sortIndices, sortRows } from '../dominance/sort';
import { takeScratch } from '../scratch';
import { Floats, Ints } from '../views';
import { isOutOfTime } from './clock';

/** With more, the recursion of wfg.ts is faster. */
export const MAX_BOUNDED_OBJECTIVES = 6;
/** With more, searching them costs more than that recursion. */
const MAX_BOUNDS = 1 << 17;
const BLOCK_BOUNDS = 32;
const LANES = 8;

@unmanaged
class Ranks {
  [key: number]: i32;

  @inline address(index: i32): usize {
    return changetype<usize>(this) + ((<usize>index) << 1);
  }

  @inline from(index: i32): Ranks {
    return changetype<Ranks>(this.address(index));
  }

  @inline @operator('[]') read(index: i32): i32 {
    return load<u16>(this.address(index));
  }

  @inline @operator('[]=') write(index: i32, rank: i32): void {
    store<u16>(this.address(index), rank);
  }

  /** The eight ranks from `index` × 8. */
  @inline row(index: i32): v128 {
    return v128.load(this.address(index * LANES));
  }

  @inline setRow(index: i32, ranks: v128): void {
    v128.store(this.address(index * LANES), ranks);
  }
}

@unmanaged
class Sweep {
  axes!: i32;
  /** The length of an axis's part of `values` and `definers`, which are indexed by rank. */
  stride!: i32;
  values!: Floats;
  /** The row of the point with this rank, but 0 on the axis itself. The reference's is all 0. */
  definers!: Ranks;
  /** The points' rows, in the order of the sweep. */
  points!: Ranks;
  bounds!: Ranks;
  blocks!: Ranks;
  count!: i32;
  /** The bounds above the current point, ascending. */
  above!: Ints;
}

function isLane(axis: i32): v128 {
  return i16x8.eq(i16x8(0, 1, 2, 3, 4, 5, 6, 7), i16x8.splat(<i16>axis));
}

/** Of equal values, the later point gets the lower rank, so that it replaces the earlier. */
function rankAxes(sweep: Sweep, points: Floats, order: Ints, reference: Floats, swept: i32): void {
  const axes = sweep.axes;
  const stride = sweep.stride;
  const rows = stride - 2;
  const ranked = sweep.points;
  const sorted = takeScratch<Ints>(rows, 4);
  const places = takeScratch<Ints>(rows, 4);
  for (let i = 0; i < rows; i++) {
    places[order[i]] = i;
    ranked.setRow(i, i16x8.splat(0));
  }
  for (let axis = 0; axis < axes; axis++) {
    const column = points.from(axis + i32(axis >= swept));
    const values = sweep.values.from(axis * stride);
    for (let i = 0; i < rows; i++) sorted[i] = order[rows - 1 - i];
    sortRows(column, axes + 1, 1, sorted, rows);
    for (let i = 0; i < rows; i++) {
      values[i + 1] = column[sorted[i] * (axes + 1)];
      ranked[places[sorted[i]] * LANES + axis] = i + 1;
    }
    values[rows + 1] = reference[axis + i32(axis >= swept)];
    sweep.definers.setRow(axis * stride + rows + 1, i16x8.splat(0));
  }
}

/** Breaking ties makes bounds that have no volume, whereas the recursion gains by ties. */
function isMostlyTied(column: Floats, columns: i32, order: Ints, rows: i32): bool {
  let ties = 0;
  for (let i = 1; i < rows; i++) ties += i32(column[order[i] * columns] === column[order[i - 1] * columns]);
  return 2 * ties > rows;
}

function blockRanks(blocks: Ranks, axes: i32, bound: i32): Ranks {
  return blocks.from((bound & -BLOCK_BOUNDS) * axes + (bound & (BLOCK_BOUNDS - 1)));
}

function copyToBlock(sweep: Sweep, bound: i32): void {
  const axes = sweep.axes;
  const ranks = sweep.bounds.from(bound * LANES);
  const target = blockRanks(sweep.blocks, axes, bound);
  for (let axis = 0; axis < axes; axis++) target[axis * BLOCK_BOUNDS] = ranks[axis];
}

/** Lists the bounds that are above `point` on every axis, and counts them. */
function findAbove(sweep: Sweep, point: Ranks): i32 {
  const above = sweep.above;
  const count = sweep.count;
  const end = point.address(sweep.axes);
  let block = sweep.blocks;
  let found = 0;
  for (let start = 0; start < count; start += BLOCK_BOUNDS) {
    let first = i16x8.splat(-1);
    let second = first;
    let third = first;
    let fourth = first;
    for (let at = point.address(0); at < end; at += 2, block = block.from(BLOCK_BOUNDS)) {
      const rank = v128.load16_splat(at);
      first = v128.and(first, i16x8.gt_s(block.row(0), rank));
      second = v128.and(second, i16x8.gt_s(block.row(1), rank));
      third = v128.and(third, i16x8.gt_s(block.row(2), rank));
      fourth = v128.and(fourth, i16x8.gt_s(block.row(3), rank));
    }
    const low = i8x16.bitmask(i8x16.narrow_i16x8_s(first, second));
    const high = i8x16.bitmask(i8x16.narrow_i16x8_s(third, fourth));
    for (let bits = low | (high << 16); bits !== 0; bits &= bits - 1) above[found++] = start + ctz(bits);
  }
  // The rest of the last block is stale.
  while (found > 0 && above[found - 1] >= count) found--;
  return found;
}

/** Appends the lowered copies of the bounds above `point`, and gives the volume that it covers of their boxes. */
function lowerBounds(sweep: Sweep, point: v128, found: i32, lower: Ranks): f64 {
  const axes = sweep.axes;
  const stride = sweep.stride;
  const bounds = sweep.bounds;
  const definers = sweep.definers;
  const values = sweep.values;
  let count = sweep.count;
  let volume = 0.0;
  for (let i = 0; i < found; i++) {
    const upper = bounds.from(sweep.above[i] * LANES);
    let reach = i16x8.splat(0);
    let box = 1.0;
    for (let axis = axes - 1, table = axis * stride; axis >= 0; axis--, table -= stride) {
      const rank = upper[axis];
      lower.setRow(0, i16x8.max_s(reach, point));
      box *= values[table + rank] - values[table + lower[axis]];
      reach = i16x8.max_s(reach, definers.row(table + rank));
    }
    volume += box;
    // A copy is a bound if its other definers still lie below it.
    const row = upper.row(0);
    for (let kept = i16x8.bitmask(i16x8.gt_s(point, reach)); kept !== 0; kept &= kept - 1) {
      bounds.setRow(count++, v128.bitselect(point, row, inline.always(isLane(ctz(kept)))));
    }
  }
  sweep.count = count;
  return volume;
}

/** Moves the last bounds into the places of those that were lowered. The blocks hold the first `before`. */
function closeGaps(sweep: Sweep, found: i32, before: i32): void {
  const bounds = sweep.bounds;
  let count = sweep.count;
  for (let i = found - 1; i >= 0; i--) {
    const gap = sweep.above[i];
    bounds.setRow(gap, bounds.row(--count));
    inline.always(copyToBlock(sweep, gap));
  }
  for (let bound = before; bound < count; bound++) inline.always(copyToBlock(sweep, bound));
  sweep.count = count;
}

/** The hypervolume of points strictly below the reference, or −1 if ties or bounds are too many. */
export function volumeByBounds(points: Floats, rows: i32, columns: i32, reference: Floats, swept: i32): f64 {
  const axes = columns - 1;
  const stride = rows + 2;
  // Several times what a front takes: 8 bounds a point with 4 objectives, and four times that with each further one.
  const capacity = min(stride << (2 * columns - 5), MAX_BOUNDS);
  const order = takeScratch<Ints>(rows, 4);
  const lower = takeScratch<Ranks>(LANES, 2);
  const sweep = takeScratch<Sweep>(1, offsetof<Sweep>());
  sweep.axes = axes;
  sweep.stride = stride;
  sweep.values = takeScratch<Floats>(axes * stride, 8);
  sweep.definers = takeScratch<Ranks>(axes * stride, 16);
  sweep.points = takeScratch<Ranks>(rows, 16);
  sortIndices(points, swept, columns, rows, order);
  if (isMostlyTied(points.from(swept), columns, order, rows)) return -1;
  rankAxes(sweep, points, order, reference, swept);
  sweep.bounds = takeScratch<Ranks>(capacity, 16);
  sweep.blocks = takeScratch<Ranks>(axes * (capacity + BLOCK_BOUNDS), 2);
  sweep.above = takeScratch<Ints>(capacity + BLOCK_BOUNDS, 4);
  sweep.bounds.setRow(0, i16x8.splat(<i16>(rows + 1)));
  sweep.count = 1;
  copyToBlock(sweep, 0);

  let volume = 0.0;
  let lostToRounding = 0.0;
  for (let i = 0; i < rows && !isOutOfTime(1 + (sweep.count >> 5)); i++) {
    const point = sweep.points.from(i * LANES);
    const before = sweep.count;
    const found = findAbove(sweep, point);
    if (before + found * axes > capacity) return -1;
    for (let axis = 0; axis < axes; axis++) {
      sweep.definers.setRow(
        axis * stride + point[axis],
        v128.andnot(point.row(0), inline.always(isLane(axis))),
      );
    }
    const section = lowerBounds(sweep, point.row(0), found, lower);
    closeGaps(sweep, found, before);
    const term = section * (reference[swept] - points[order[i] * columns + swept]);
    lostToRounding += volume - (volume + term) + term;
    volume += term;
  }
  return volume + lostToRounding;
}
