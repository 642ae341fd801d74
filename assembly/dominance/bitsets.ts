// Fronts of any number of objectives, 512 comparisons at a time.
//
// Each block of blocks.ts in turn is the source (source-block.ts), and meets itself and each later block, the
// target. The members that dominate a row are the AND of one bitset per column. Bounding boxes rule out most
// pairs of blocks, and spare the columns in which the source lies wholly below the target.
//
// A row's rank is one more than the highest among its dominators. It only rises, and is final once the row's
// block has been the source. Time O(M N² / 512) at worst.
import { takeScratch } from '../scratch';
import { Floats, Ints } from '../views';
import { arrangeBlocks, BLOCK_BITS, BLOCK_SLOTS, Blocks } from './blocks';
import { loadSource, membersBelow, renumberBitsByRank, SET_INTS, Source, takeSource } from './source-block';
import { Longs } from './views';

/** A column in which source and target overlap. These lie one after another. */
@unmanaged
class Column {
  places!: Ints;
  directory!: Ints;
  leastPlace!: i32;

  @inline get next(): Column {
    return changetype<Column>(changetype<usize>(this) + offsetof<Column>());
  }
}

/** The meeting of the source with one target. */
@unmanaged
class Meeting {
  firstColumn!: Column;
  endColumn!: Column;
  /** The target's slots that the source may dominate. */
  candidates!: Ints;
  /** The bits of the members that dominate one slot. */
  dominators!: Longs;
}

/** Lists the columns that need comparing. Returns false if nothing in `target` can be dominated. */
function chooseColumns(meeting: Meeting, blocks: Blocks, source: Source, target: i32): bool {
  let listed = meeting.firstColumn;
  for (let column = 0; column < blocks.columns; column++) {
    const sourceBox = blocks.box(source.block, column);
    const targetBox = blocks.box(target, column);
    if (sourceBox[0] > targetBox[1]) return false;
    listed.places = blocks.placesIn(column);
    listed.directory = source.directories.from(column * source.directoryInts);
    listed.leastPlace = sourceBox[0];
    listed = select<Column>(listed.next, listed, sourceBox[1] >= targetBox[0]);
  }
  meeting.endColumn = listed;
  return true;
}

/** Lists the slots from `start` to `end` that are above the source's lower corner and have a rank under `ceiling`. */
function chooseCandidates(meeting: Meeting, start: i32, end: i32, ranks: Ints, ceiling: i32): i32 {
  const candidates = meeting.candidates;
  const firstColumn = meeting.firstColumn;
  const endColumn = meeting.endColumn;
  const ceilings = i32x4.splat(ceiling);
  let count = 0;
  for (let slot = start; slot < end; slot += 8) {
    let low = i32x4.gt_s(ceilings, ranks.quad(slot));
    let high = i32x4.gt_s(ceilings, ranks.quad(slot + 4));
    for (let column = firstColumn; column !== endColumn; column = column.next) {
      const places = column.places.from(slot);
      const least = i32x4.splat(column.leastPlace);
      low = v128.and(low, i32x4.gt_s(places.quad(0), least));
      high = v128.and(high, i32x4.gt_s(places.quad(4), least));
    }
    const chosen = i32x4.bitmask(low) | (i32x4.bitmask(high) << 4);
    if (chosen === 0) continue;
    for (let lane = 0; lane < 8; lane++) {
      candidates[count] = slot + lane;
      count += (chosen >> lane) & 1;
    }
  }
  while (count > 0 && candidates[count - 1] >= end) count--;
  return count;
}

/** Leaves the members that dominate `slot` in `dominators`, and returns which of its words are not empty. */
function findDominators(slot: i32, firstColumn: Column, endColumn: Column, dominators: Longs): i32 {
  let first = i32x4.splat(-1);
  let second = first;
  let third = first;
  let fourth = first;
  let column = firstColumn;
  do {
    const directory = column.directory;
    const place = column.places[slot];
    const below = inline.always(membersBelow(directory, place));
    first = v128.and(first, below.quad(0));
    second = v128.and(second, below.quad(4));
    third = v128.and(third, below.quad(8));
    fourth = v128.and(fourth, below.quad(12));
    column = column.next;
  } while (column !== endColumn);
  if (!v128.any_true(v128.or(v128.or(first, second), v128.or(third, fourth)))) return 0;
  dominators.setPair(0, first);
  dominators.setPair(2, second);
  dominators.setPair(4, third);
  dominators.setPair(6, fourth);
  const none = i32x4.splat(0);
  const lowEmpty = i64x2.bitmask(i64x2.eq(first, none)) | (i64x2.bitmask(i64x2.eq(second, none)) << 2);
  const highEmpty = i64x2.bitmask(i64x2.eq(third, none)) | (i64x2.bitmask(i64x2.eq(fourth, none)) << 2);
  return (lowEmpty | (highEmpty << 4)) ^ 255;
}

/** Raises `rank` above those of all the dominators, visiting them from the highest bit until none can matter. */
function rankAfterDominators(source: Source, dominators: Longs, filledWords: i32, rank: i32): i32 {
  for (let words = filledWords; words !== 0; ) {
    const index = 31 - clz(words);
    words ^= 1 << index;
    for (let word = dominators[index]; word !== 0; ) {
      const bit = (index << 6) | (63 - <i32>clz(word));
      word ^= (<u64>1) << bit;
      rank = max(rank, source.rankAfterBit[bit]);
      if (source.rankAfterAny[bit] <= rank) return rank;
    }
  }
  return rank;
}

/** Settles the ranks of the source, which meets itself with its bits in slot order. Returns the highest. */
function rankSource(meeting: Meeting, source: Source, ranks: Ints, floor: i32): i32 {
  const firstColumn = meeting.firstColumn;
  const endColumn = meeting.endColumn;
  const dominators = meeting.dominators;
  let highest = 0;
  for (let bit = 0, slot = source.start; bit < source.size; bit++, slot++) {
    const filledWords = inline.always(findDominators(slot, firstColumn, endColumn, dominators));
    const rank = inline.always(rankAfterDominators(source, dominators, filledWords, max(floor, ranks[slot])));
    ranks[slot] = rank;
    highest = max(highest, rank);
    source.rankAfterBit[bit] = rank + 1;
    source.rankAfterAny[bit] = highest + 1;
  }
  return highest;
}

/** Raises the ranks of `count` candidates above those of their dominators in the source, whose bits ascend in rank. */
function rankCandidates(meeting: Meeting, count: i32, source: Source, ranks: Ints): void {
  const firstColumn = meeting.firstColumn;
  const endColumn = meeting.endColumn;
  const candidates = meeting.candidates;
  const dominators = meeting.dominators;
  for (let i = 0; i < count; i++) {
    const slot = candidates[i];
    const filledWords = inline.always(findDominators(slot, firstColumn, endColumn, dominators));
    if (filledWords === 0) continue;
    const index = 31 - clz(filledWords);
    const bit = (index << 6) | (63 - <i32>clz(dominators[index]));
    ranks[slot] = max(ranks[slot], source.rankAfterBit[bit]);
  }
}

function takeMeeting(columns: i32): Meeting {
  const meeting = takeScratch<Meeting>(1, offsetof<Meeting>());
  meeting.firstColumn = takeScratch<Column>(columns, offsetof<Column>());
  meeting.candidates = takeScratch<Ints>(BLOCK_SLOTS + 8, 4);
  meeting.dominators = takeScratch<Longs>(SET_INTS, 4);
  return meeting;
}

function takeZeros(count: i32): Ints {
  const zeros = takeScratch<Ints>(count, 4);
  memory.fill(zeros.address(0), 0, count * 4);
  return zeros;
}

/** Sets ranks[row] for the rows in `order`, which is lexicographic. With `firstFrontOnly`, later fronts are 1. */
export function rankByBitsets(
  points: Floats,
  columns: i32,
  order: Ints,
  count: i32,
  firstFrontOnly: bool,
  ranks: Ints,
): void {
  const slots = ranks;
  const blocks = arrangeBlocks(points, columns, order, count, slots);
  const source = takeSource(blocks);
  const meeting = takeMeeting(columns);
  const slotRanks = takeZeros(count + 4);
  // By block: a rank that all its rows reach, because they are all dominated by all of an earlier block.
  const floors = takeZeros(blocks.count);

  for (let block = 0; block < blocks.count; block++) {
    if (firstFrontOnly && floors[block] > 0) {
      for (let slot = block << BLOCK_BITS; slot < blocks.end(block); slot++) slotRanks[slot] = 1;
      continue;
    }
    loadSource(source, blocks, block);
    let ceiling = 1;
    if (!firstFrontOnly) {
      chooseColumns(meeting, blocks, source, block);
      ceiling += rankSource(meeting, source, slotRanks, floors[block]);
      if (block + 1 < blocks.count) renumberBitsByRank(source, blocks);
    }
    for (let target = firstFrontOnly ? block : block + 1; target < blocks.count; target++) {
      if (floors[target] >= ceiling || !chooseColumns(meeting, blocks, source, target)) continue;
      if (meeting.endColumn === meeting.firstColumn) floors[target] = ceiling;
      else {
        const chosen = chooseCandidates(
          meeting,
          target << BLOCK_BITS,
          blocks.end(target),
          slotRanks,
          ceiling,
        );
        rankCandidates(meeting, chosen, source, slotRanks);
      }
    }
  }
  for (let i = 0; i < count; i++) ranks[order[i]] = slotRanks[slots[order[i]]];
}
