// Prepares a point set of any number of objectives for bitsets.ts.
//
// Each value is replaced by its place in its column, ties going to the lexicographically earlier row. One row
// then dominates another exactly if all its places are smaller. The rows are given slots in the order of a
// k-d tree whose leaves are blocks of 512 slots, so a row's dominators all have earlier slots, and each block
// has a small bounding box. Time O(N (M + log N)), memory 8 M + 12 bytes per row.
import { resetScratch, scratchMark, takeScratch } from '../scratch';
import { Floats, Ints } from '../views';
import { sortRows } from './sort';

export const BLOCK_BITS = 9;
export const BLOCK_SLOTS = 1 << BLOCK_BITS;

@unmanaged
export class Blocks {
  count!: i32;
  slotCount!: i32;
  columns!: i32;
  places!: Ints;
  members!: Ints;
  boxes!: Ints;

  /** By slot. */
  @inline placesIn(column: i32): Ints {
    return this.places.from(column * this.slotCount);
  }

  /** The slots, block by block, each block ascending in this column. */
  @inline membersIn(column: i32): Ints {
    return this.members.from(column * this.slotCount);
  }

  /** The block's least place in this column, and next to it the greatest. */
  @inline box(block: i32, column: i32): Ints {
    return this.boxes.from(2 * (block * this.columns + column));
  }

  /** The slot after the block's last. */
  @inline end(block: i32): i32 {
    return min((block + 1) << BLOCK_BITS, this.slotCount);
  }
}

/** Gives the rows of each aligned span of 2^spanBits slots new slots in that span, in the order of `sorted`. */
function reorderSpans(sorted: Ints, count: i32, spanBits: i32, cursors: Ints, slots: Ints): void {
  for (let span = 0; span << spanBits < count; span++) cursors[span] = span << spanBits;
  for (let i = 0; i < count; i++) {
    const row = sorted[i];
    const span = slots[row] >> spanBits;
    const slot = cursors[span];
    cursors[span] = slot + 1;
    slots[row] = slot;
  }
}

function takeBlocks(slotCount: i32, columns: i32): Blocks {
  const blocks = takeScratch<Blocks>(1, offsetof<Blocks>());
  blocks.count = (slotCount + BLOCK_SLOTS - 1) >> BLOCK_BITS;
  blocks.slotCount = slotCount;
  blocks.columns = columns;
  blocks.places = takeScratch<Ints>(columns * slotCount + 4, 4);
  blocks.members = takeScratch<Ints>(columns * slotCount, 4);
  blocks.boxes = takeScratch<Ints>(2 * blocks.count * columns, 4);
  return blocks;
}

/** Arranges the rows in `order`, which is lexicographic, and fills slots[row]. */
export function arrangeBlocks(points: Floats, columns: i32, order: Ints, count: i32, slots: Ints): Blocks {
  const blocks = takeBlocks(count, columns);
  const mark = scratchMark();
  // Until its places are known, each column's part of `places` lists the rows in that column's order.
  for (let column = 0; column < columns; column++) {
    const sorted = blocks.placesIn(column);
    memory.copy(sorted.address(0), order.address(0), count * 4);
    if (column > 0) sortRows(points.from(column), columns, 1, sorted, count);
  }

  const cursors = takeScratch<Ints>(blocks.count, 4);
  for (let i = 0; i < count; i++) slots[order[i]] = i;
  for (let spanBits = 31 - clz(max(count - 1, 1)), level = 1; spanBits >= BLOCK_BITS; spanBits--, level++) {
    reorderSpans(blocks.placesIn(level % columns), count, spanBits, cursors, slots);
  }

  const sorted = takeScratch<Ints>(count, 4);
  for (let column = 0; column < columns; column++) {
    const columnPlaces = blocks.placesIn(column);
    const columnMembers = blocks.membersIn(column);
    memory.copy(sorted.address(0), columnPlaces.address(0), count * 4);
    for (let block = 0; block < blocks.count; block++) cursors[block] = block << BLOCK_BITS;
    for (let place = 0; place < count; place++) {
      const slot = slots[sorted[place]];
      const cursor = cursors[slot >> BLOCK_BITS];
      cursors[slot >> BLOCK_BITS] = cursor + 1;
      columnMembers[cursor] = slot;
      columnPlaces[slot] = place;
    }
    for (let block = 0; block < blocks.count; block++) {
      const box = blocks.box(block, column);
      box[0] = columnPlaces[columnMembers[block << BLOCK_BITS]];
      box[1] = columnPlaces[columnMembers[cursors[block] - 1]];
    }
  }
  resetScratch(mark);
  return blocks;
}
