// The first front of three objectives, by a sweep along the first that has no branch to mispredict.
//
// A row is dominated if an earlier one has a smaller step (its place in the second objective) and no greater
// height (its third). An 8-ary tree over the steps holds, for each child of a node, the least height among the
// children before it. A query reads one value per level, and an update lowers the rest of one node per level,
// in four vectors. Time O(N log N), memory 9 bytes per row. There is no JS twin, as the gain is SIMD's.
import { resetScratch, scratchMark, takeScratch } from '../scratch';
import { Floats, Ints } from '../views';

const NODE_BITS = 3;
const NODE_FLOATS = 1 << NODE_BITS;
/** A block of rows meets one level at a time, so that the cache misses of many rows overlap. */
const BLOCK_ROWS = 1024;

function levelFloats(lastIndex: i32): i32 {
  return (lastIndex | (NODE_FLOATS - 1)) + 1;
}

function lowerPair(node: Floats, floors: Floats, index: i32, height: v128): void {
  node.setPair(index, f64x2.pmin(node.pair(index), f64x2.pmax(height, floors.pair(index))));
}

/** Queries and updates one level for a block of rows, lowering `least` to the heights that they meet. */
function sweepLevel(
  level: Floats,
  shift: i32,
  shields: Floats,
  steps: Ints,
  heights: Floats,
  rows: i32,
  least: Floats,
): void {
  for (let i = 0; i < rows; i++) {
    const index = steps[i] >> shift;
    const height = heights.splat(i);
    v128.store64_lane(least.address(i), f64x2.pmin(least.splat(i), level.splat(index)), 0);
    const node = level.from(index & -NODE_FLOATS);
    const floors = shields.from(~index & (NODE_FLOATS - 1));
    inline.always(lowerPair(node, floors, 0, height));
    inline.always(lowerPair(node, floors, 2, height));
    inline.always(lowerPair(node, floors, 4, height));
    inline.always(lowerPair(node, floors, 6, height));
  }
}

/** Sets isDominated[i] to 0 or 1 for the i-th row of the sweep. Steps are distinct, from 1 to `count`. */
export function markByPrefixMinima(steps: Ints, heights: Floats, count: i32, isDominated: Ints): void {
  const mark = scratchMark();
  let floats = 0;
  for (let last = count; last > 0; last >>= NODE_BITS) floats += levelFloats(last);
  // Aligned so that each node is one cache line.
  const tree = changetype<Floats>((takeScratch<usize>(floats + NODE_FLOATS, 8) + 63) & ~63);
  for (let i = 0; i < floats; i += 2) tree.setPair(i, f64x2.splat(Infinity));
  // A window on these shields the children up to the updated one.
  const shields = takeScratch<Floats>(2 * NODE_FLOATS, 8);
  for (let i = 0; i < 2 * NODE_FLOATS; i++) shields[i] = i < NODE_FLOATS ? Infinity : -Infinity;

  const least = takeScratch<Floats>(BLOCK_ROWS, 8);
  let leastStep = count;
  for (let start = 0; start < count; start += BLOCK_ROWS) {
    const rows = min(count - start, BLOCK_ROWS);
    for (let i = 0; i < rows; i += 2) least.setPair(i, f64x2.splat(Infinity));
    for (let level = tree, shift = 0; count >> shift > 0; shift += NODE_BITS) {
      sweepLevel(level, shift, shields, steps.from(start), heights.from(start), rows, least);
      level = level.from(levelFloats(count >> shift));
    }
    for (let i = start; i < start + rows; i++) {
      // The tree cannot tell an infinite height from none at all.
      isDominated[i] = i32(least[i - start] <= heights[i]) & i32(leastStep < steps[i]);
      leastStep = min(leastStep, steps[i]);
    }
  }
  resetScratch(mark);
}
