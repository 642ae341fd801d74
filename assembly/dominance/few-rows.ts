// Fronts of up to 255 rows of three or more objectives. Each value becomes its place in its column, which fits a
// byte, and each row in turn raises the ranks of the rows that it dominates, 64 at a time and without a branch.
// Time O(M N²). There is no JS twin, as the gain is SIMD's.
import { takeScratch } from '../scratch';
import { Bytes, Floats, Ints } from '../views';
import { sortRows } from './sort';

export const MAX_FEW_ROWS = 255;
const COLUMN_BYTES = 256;
const BLOCK_ROWS = 64;

/** Raises the sixteen ranks from `start` to at least `rank` where `shortfall` is 0. */
function raise(ranks: Bytes, start: i32, shortfall: v128, rank: v128): void {
  const isDominated = i8x16.eq(shortfall, i8x16.splat(0));
  ranks.setVector(start, i8x16.max_u(ranks.vector(start), v128.and(isDominated, rank)));
}

/** Sets ranks[row] for the rows in `order`, which is lexicographic. A later copy counts as dominated. */
export function rankFewRows(points: Floats, columns: i32, order: Ints, count: i32, ranks: Ints): void {
  // These two are by position in `order`, which stands for the first column.
  const places = takeScratch<Bytes>(columns - 1, COLUMN_BYTES);
  const leastRanks = takeScratch<Bytes>(1, COLUMN_BYTES);
  const sorted = takeScratch<Ints>(count + 3, 4);
  const positions = ranks;
  for (let i = 0; i < count; i++) positions[order[i]] = i;
  for (let column = 1; column < columns; column++) {
    for (let i = 0; i < count; i += 4) sorted.setQuad(i, order.quad(i));
    sortRows(points.from(column), columns, 1, sorted, count);
    const columnPlaces = places.from((column - 1) * COLUMN_BYTES);
    for (let place = 0; place < count; place++) columnPlaces[positions[sorted[place]]] = <u8>place;
  }

  for (let i = 0; i < count; i += 16) leastRanks.setVector(i, i8x16.splat(0));
  const end = places.address((columns - 1) * COLUMN_BYTES);
  for (let i = 0; i < count; i++) {
    ranks[order[i]] = leastRanks[i];
    const nextRank = i8x16.sub(v128.load8_splat(leastRanks.address(i)), i8x16.splat(-1));
    // This also raises some earlier rows, whose ranks have been taken.
    for (let start = i & -BLOCK_ROWS; start < count; start += BLOCK_ROWS) {
      let first = i8x16.splat(0);
      let second = first;
      let third = first;
      let fourth = first;
      const toOwn = i - start;
      for (let block = places.address(start); block < end; block += COLUMN_BYTES) {
        const own = v128.load8_splat(block + toOwn);
        first = v128.or(first, i8x16.sub_sat_u(own, v128.load(block, 0)));
        second = v128.or(second, i8x16.sub_sat_u(own, v128.load(block, 16)));
        third = v128.or(third, i8x16.sub_sat_u(own, v128.load(block, 32)));
        fourth = v128.or(fourth, i8x16.sub_sat_u(own, v128.load(block, 48)));
      }
      const blockRanks = leastRanks.from(start);
      inline.always(raise(blockRanks, 0, first, nextRank));
      inline.always(raise(blockRanks, 16, second, nextRank));
      inline.always(raise(blockRanks, 32, third, nextRank));
      inline.always(raise(blockRanks, 48, fourth, nextRank));
    }
  }
}
