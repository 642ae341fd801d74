// Fronts of any number of objectives, 512 comparisons at a time.
//
// Each block of blocks.ts in turn is the source: every member gets a bit, and each column a table whose entry k
// is the set of the k members with the least places. The members that dominate a row are then the AND of one
// entry per column. A directory per column finds k: for every 32 places, which of them are members and how
// many members came before. Bounding boxes rule out most pairs of blocks, and spare the columns in which the
// source lies wholly below the target.
//
// A row's rank is one more than the highest among its dominators. Once the source's own ranks are final, its
// bits are renumbered by rank, so that the highest set bit tells.
//
// Time O(M N² / 512) at worst. Memory: 32 KiB of table and N / 4 bytes of directory per column.
import { takeScratch } from '../scratch';
import { Floats, Ints } from '../views';
import { arrangeBlocks, BLOCK_BITS, BLOCK_SLOTS } from './blocks';
import { sortIndices } from './sort';
import { Longs } from './views';

const SET_INTS = BLOCK_SLOTS / 32;
/** The fields of a column in `compared`: where its places and its directory are, and the source's least place. */
const COMPARED_INTS = 4;
const PLACES = 0;
const DIRECTORY = 1;
const MIN_PLACE = 2;

let columnCount = 0;
let slotCount = 0;
let places = changetype<Ints>(0);
let members = changetype<Ints>(0);
let boxes = changetype<Ints>(0);
/** By slot. It only rises, and is final once the slot's block has been the source. */
let slotRanks = changetype<Ints>(0);
let tables = changetype<Ints>(0);
let directories = changetype<Ints>(0);
/** By slot within the source. */
let bitOfMember = changetype<Ints>(0);
/** By bit: the rank of a row that this member dominates is at least this. */
let rankAfterBit = changetype<Ints>(0);
/** By bit: the highest rankAfterBit up to this one. */
let rankAfterAny = changetype<Ints>(0);
let compared = changetype<Ints>(0);
let candidates = changetype<Ints>(0);
let dominators = changetype<Longs>(0);

function directoryInts(): i32 {
  return 2 * ((slotCount >> 5) + 1);
}

function blockEnd(block: i32): i32 {
  return min((block + 1) << BLOCK_BITS, slotCount);
}

/** A directory entry is a word of member bits, then the address of the table entry for the members before. */
function buildDirectories(source: i32): void {
  const start = source << BLOCK_BITS;
  const end = blockEnd(source);
  const length = directoryInts();
  memory.fill(directories.address(0), 0, columnCount * length * 4);
  for (let column = 0; column < columnCount; column++) {
    const directory = directories.from(column * length);
    const columnPlaces = places.from(column * slotCount);
    for (let slot = start; slot < end; slot++) {
      const place = columnPlaces[slot];
      directory[2 * (place >> 5)] |= 1 << place;
    }
    let entry = tables.from(column * (end - start + 1) * SET_INTS);
    for (let i = 0; i < length; i += 2) {
      directory[i + 1] = changetype<i32>(entry);
      entry = entry.from(popcnt(directory[i]) * SET_INTS);
    }
  }
}

function buildTables(source: i32): void {
  const start = source << BLOCK_BITS;
  const size = blockEnd(source) - start;
  const bits = bitOfMember;
  let entry = tables;
  for (let column = 0; column < columnCount; column++) {
    const ascending = members.from(column * slotCount + start);
    let first = i32x4.splat(0);
    let second = first;
    let third = first;
    let fourth = first;
    for (let k = 0; ; k++) {
      entry.setQuad(0, first);
      entry.setQuad(4, second);
      entry.setQuad(8, third);
      entry.setQuad(12, fourth);
      entry = entry.from(SET_INTS);
      if (k === size) break;
      const bit = bits[ascending[k] - start];
      const word = i32x4.splat(bit >> 5);
      const mask = i32x4.splat(1 << bit);
      first = v128.or(first, v128.and(mask, i32x4.eq(word, i32x4(0, 1, 2, 3))));
      second = v128.or(second, v128.and(mask, i32x4.eq(word, i32x4(4, 5, 6, 7))));
      third = v128.or(third, v128.and(mask, i32x4.eq(word, i32x4(8, 9, 10, 11))));
      fourth = v128.or(fourth, v128.and(mask, i32x4.eq(word, i32x4(12, 13, 14, 15))));
    }
  }
}

/** Lists the columns that need comparing and counts them, or gives −1 if nothing in `target` can be dominated. */
function chooseColumns(source: i32, target: i32): i32 {
  const sourceBox = boxes.from(2 * source * columnCount);
  const targetBox = boxes.from(2 * target * columnCount);
  let count = 0;
  for (let column = 0; column < columnCount; column++) {
    if (sourceBox[2 * column] > targetBox[2 * column + 1]) return -1;
    const fields = compared.from(count * COMPARED_INTS);
    fields[PLACES] = changetype<i32>(places.from(column * slotCount));
    fields[DIRECTORY] = changetype<i32>(directories.from(column * directoryInts()));
    fields[MIN_PLACE] = sourceBox[2 * column];
    count += i32(sourceBox[2 * column + 1] >= targetBox[2 * column]);
  }
  return count;
}

/** Lists the slots of `target` that are above the source's lower corner and have a rank under `ceiling`. */
function chooseCandidates(target: i32, comparedCount: i32, ceiling: i32): i32 {
  const end = blockEnd(target);
  const ranks = slotRanks;
  const list = candidates;
  const firstFields = compared;
  const lastFields = firstFields.from(comparedCount * COMPARED_INTS);
  const ceilings = i32x4.splat(ceiling);
  let count = 0;
  for (let slot = target << BLOCK_BITS; slot < end; slot += 8) {
    let low = i32x4.gt_s(ceilings, ranks.quad(slot));
    let high = i32x4.gt_s(ceilings, ranks.quad(slot + 4));
    for (let fields = firstFields; fields !== lastFields; fields = fields.from(COMPARED_INTS)) {
      const slotPlaces = changetype<Ints>(fields[PLACES]).from(slot);
      const least = v128.load32_splat(fields.address(MIN_PLACE));
      low = v128.and(low, i32x4.gt_s(slotPlaces.quad(0), least));
      high = v128.and(high, i32x4.gt_s(slotPlaces.quad(4), least));
    }
    const chosen = i32x4.bitmask(low) | (i32x4.bitmask(high) << 4);
    if (chosen === 0) continue;
    for (let lane = 0; lane < 8; lane++) {
      list[count] = slot + lane;
      count += (chosen >> lane) & 1;
    }
  }
  while (count > 0 && list[count - 1] >= end) count--;
  return count;
}

/** Leaves the members that dominate `slot` in `dominators`, and returns which of its words are not empty. */
function findDominators(slot: i32, firstFields: Ints, lastFields: Ints): i32 {
  let first = i32x4.splat(-1);
  let second = first;
  let third = first;
  let fourth = first;
  let fields = firstFields;
  do {
    const place = changetype<Ints>(fields[PLACES])[slot];
    const listing = changetype<Ints>(fields[DIRECTORY]).from(2 * (place >> 5));
    const entry = changetype<Ints>(listing[1]).from(popcnt(listing[0] & ~(-1 << place)) * SET_INTS);
    first = v128.and(first, entry.quad(0));
    second = v128.and(second, entry.quad(4));
    third = v128.and(third, entry.quad(8));
    fourth = v128.and(fourth, entry.quad(12));
    fields = fields.from(COMPARED_INTS);
  } while (fields !== lastFields);
  if (!v128.any_true(v128.or(v128.or(first, second), v128.or(third, fourth)))) return 0;
  const set = changetype<Ints>(dominators);
  set.setQuad(0, first);
  set.setQuad(4, second);
  set.setQuad(8, third);
  set.setQuad(12, fourth);
  const none = i32x4.splat(0);
  const lowEmpty = i64x2.bitmask(i64x2.eq(first, none)) | (i64x2.bitmask(i64x2.eq(second, none)) << 2);
  const highEmpty = i64x2.bitmask(i64x2.eq(third, none)) | (i64x2.bitmask(i64x2.eq(fourth, none)) << 2);
  return (lowEmpty | (highEmpty << 4)) ^ 255;
}

/** Raises `rank` above those of all the dominators, visiting them from the highest bit until none can matter. */
function rankAfterDominators(filledWords: i32, rank: i32): i32 {
  for (let words = filledWords; words !== 0; ) {
    const index = 31 - clz(words);
    words ^= 1 << index;
    for (let word = dominators[index]; word !== 0; ) {
      const bit = (index << 6) | (63 - <i32>clz(word));
      word ^= (<u64>1) << bit;
      rank = max(rank, rankAfterBit[bit]);
      if (rankAfterAny[bit] <= rank) return rank;
    }
  }
  return rank;
}

/** Settles the ranks of the source, whose bits are in slot order. Returns the highest. */
function rankSource(source: i32, floor: i32): i32 {
  const start = source << BLOCK_BITS;
  const size = blockEnd(source) - start;
  const lastFields = compared.from(chooseColumns(source, source) * COMPARED_INTS);
  let highest = 0;
  for (let bit = 0; bit < size; bit++) {
    const filledWords = inline.always(findDominators(start + bit, compared, lastFields));
    const rank = inline.always(rankAfterDominators(filledWords, max(floor, slotRanks[start + bit])));
    slotRanks[start + bit] = rank;
    highest = max(highest, rank);
    rankAfterBit[bit] = rank + 1;
    rankAfterAny[bit] = highest + 1;
  }
  return highest;
}

function renumberBitsByRank(source: i32, sortKeys: Floats): void {
  const start = source << BLOCK_BITS;
  if (bitsAscendInRank()) return;
  for (let member = 0; member < BLOCK_SLOTS; member++) sortKeys[member] = slotRanks[start + member];
  sortIndices(sortKeys, 0, 1, BLOCK_SLOTS, candidates);
  for (let bit = 0; bit < BLOCK_SLOTS; bit++) {
    bitOfMember[candidates[bit]] = bit;
    rankAfterBit[bit] = slotRanks[start + candidates[bit]] + 1;
  }
  buildTables(source);
}

function bitsAscendInRank(): bool {
  for (let bit = 1; bit < BLOCK_SLOTS; bit++) if (rankAfterBit[bit] < rankAfterBit[bit - 1]) return false;
  return true;
}

/** Raises the ranks in `target` above those of their dominators in the source, whose bits ascend in rank. */
function rankTarget(target: i32, comparedCount: i32, ceiling: i32): void {
  const count = chooseCandidates(target, comparedCount, ceiling);
  const firstFields = compared;
  const lastFields = firstFields.from(comparedCount * COMPARED_INTS);
  for (let i = 0; i < count; i++) {
    const slot = candidates[i];
    const filledWords = inline.always(findDominators(slot, firstFields, lastFields));
    if (filledWords === 0) continue;
    const index = 31 - clz(filledWords);
    const bit = (index << 6) | (63 - <i32>clz(dominators[index]));
    slotRanks[slot] = max(slotRanks[slot], rankAfterBit[bit]);
  }
}

function takeBuffers(blocks: i32): void {
  const size = min(slotCount, BLOCK_SLOTS);
  places = takeScratch<Ints>(columnCount * slotCount + 4, 4);
  members = takeScratch<Ints>(columnCount * slotCount, 4);
  boxes = takeScratch<Ints>(2 * blocks * columnCount, 4);
  slotRanks = takeScratch<Ints>(slotCount + 4, 4);
  // Aligned so that each entry is one cache line.
  tables = changetype<Ints>((takeScratch<usize>(columnCount * (size + 1) + 1, 4 * SET_INTS) + 63) & ~63);
  directories = takeScratch<Ints>(columnCount * directoryInts(), 4);
  bitOfMember = takeScratch<Ints>(size, 4);
  rankAfterBit = takeScratch<Ints>(BLOCK_SLOTS, 4);
  rankAfterAny = takeScratch<Ints>(size, 4);
  compared = takeScratch<Ints>(columnCount * COMPARED_INTS, 4);
  candidates = takeScratch<Ints>(size + 8, 4);
  dominators = takeScratch<Longs>(SET_INTS, 4);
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
  const blocks = (count + BLOCK_SLOTS - 1) >> BLOCK_BITS;
  columnCount = columns;
  slotCount = count;
  takeBuffers(blocks);
  // By block: a rank that all its rows reach, because they are all dominated by all of an earlier block.
  const floors = takeScratch<Ints>(blocks, 4);
  const sortKeys = takeScratch<Floats>(BLOCK_SLOTS, 8);
  const slots = ranks;
  arrangeBlocks(points, columns, order, count, slots, places, members, boxes);
  memory.fill(slotRanks.address(0), 0, count * 4);
  memory.fill(floors.address(0), 0, blocks * 4);
  if (firstFrontOnly) for (let bit = 0; bit < min(count, BLOCK_SLOTS); bit++) rankAfterBit[bit] = 1;

  for (let source = 0; source < blocks; source++) {
    const start = source << BLOCK_BITS;
    const end = blockEnd(source);
    if (firstFrontOnly && floors[source] > 0) {
      for (let slot = start; slot < end; slot++) slotRanks[slot] = 1;
      continue;
    }
    for (let member = 0; member < end - start; member++) bitOfMember[member] = member;
    buildDirectories(source);
    buildTables(source);
    let ceiling = 1;
    if (!firstFrontOnly) {
      ceiling += rankSource(source, floors[source]);
      if (end < count) renumberBitsByRank(source, sortKeys);
    }
    for (let target = firstFrontOnly ? source : source + 1; target < blocks; target++) {
      if (floors[target] >= ceiling) continue;
      const comparedCount = chooseColumns(source, target);
      if (comparedCount === 0) floors[target] = ceiling;
      else if (comparedCount > 0) rankTarget(target, comparedCount, ceiling);
    }
  }
  for (let i = 0; i < count; i++) ranks[order[i]] = slotRanks[slots[order[i]]];
}
