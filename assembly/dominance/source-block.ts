// The block of blocks.ts whose members are being tried as dominators, indexed for bitsets.ts.
//
// Every member gets a bit, and each column a table whose entry k is the set of the k members with the least
// places. A directory per column finds k for any place: for every 32 places, a word that marks the members among
// them, then the address of the table entry for the members before.
//
// Memory: 32 KiB of table and N / 4 bytes of directory per column.
import { resetScratch, scratchMark, takeScratch } from '../scratch';
import { Floats, Ints } from '../views';
import { BLOCK_BITS, BLOCK_SLOTS, Blocks } from './blocks';
import { sortIndices } from './sort';

export const SET_INTS = BLOCK_SLOTS / 32;

@unmanaged
export class Source {
  block!: i32;
  start!: i32;
  size!: i32;
  tables!: Ints;
  directories!: Ints;
  directoryInts!: i32;
  /** By slot from `start`. */
  bitOfMember!: Ints;
  /** By bit: the rank of a row that this member dominates is at least this. */
  rankAfterBit!: Ints;
  /** By bit: the highest rankAfterBit up to this one. */
  rankAfterAny!: Ints;
}

export function takeSource(blocks: Blocks): Source {
  const size = min(blocks.slotCount, BLOCK_SLOTS);
  const source = takeScratch<Source>(1, offsetof<Source>());
  // Aligned so that each entry is one cache line.
  source.tables = changetype<Ints>(
    (takeScratch<usize>(blocks.columns * (size + 1) + 1, 4 * SET_INTS) + 63) & ~63,
  );
  source.directoryInts = 2 * ((blocks.slotCount >> 5) + 1);
  source.directories = takeScratch<Ints>(blocks.columns * source.directoryInts, 4);
  source.bitOfMember = takeScratch<Ints>(size, 4);
  source.rankAfterBit = takeScratch<Ints>(size, 4);
  source.rankAfterAny = takeScratch<Ints>(size, 4);
  return source;
}

/** The members whose places, in the column of `directory`, are below `place`. */
export function membersBelow(directory: Ints, place: i32): Ints {
  const listing = directory.from(2 * (place >> 5));
  return changetype<Ints>(listing[1]).from(popcnt(listing[0] & ~(-1 << place)) * SET_INTS);
}

function buildDirectories(source: Source, blocks: Blocks): void {
  const size = source.size;
  const length = source.directoryInts;
  memory.fill(source.directories.address(0), 0, blocks.columns * length * 4);
  for (let column = 0; column < blocks.columns; column++) {
    const directory = source.directories.from(column * length);
    const places = blocks.placesIn(column).from(source.start);
    for (let member = 0; member < size; member++) {
      const place = places[member];
      directory[2 * (place >> 5)] |= 1 << place;
    }
    let entry = source.tables.from(column * (size + 1) * SET_INTS);
    for (let i = 0; i < length; i += 2) {
      directory[i + 1] = changetype<i32>(entry);
      entry = entry.from(popcnt(directory[i]) * SET_INTS);
    }
  }
}

function buildTables(source: Source, blocks: Blocks): void {
  const start = source.start;
  const size = source.size;
  const bitOfMember = source.bitOfMember;
  let entry = source.tables;
  for (let column = 0; column < blocks.columns; column++) {
    const ascending = blocks.membersIn(column).from(start);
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
      const bit = bitOfMember[ascending[k] - start];
      const word = i32x4.splat(bit >> 5);
      const mask = i32x4.splat(1 << bit);
      first = v128.or(first, v128.and(mask, i32x4.eq(word, i32x4(0, 1, 2, 3))));
      second = v128.or(second, v128.and(mask, i32x4.eq(word, i32x4(4, 5, 6, 7))));
      third = v128.or(third, v128.and(mask, i32x4.eq(word, i32x4(8, 9, 10, 11))));
      fourth = v128.or(fourth, v128.and(mask, i32x4.eq(word, i32x4(12, 13, 14, 15))));
    }
  }
}

/** Makes `block` the source, with its bits in slot order and all its members counted in the first front. */
export function loadSource(source: Source, blocks: Blocks, block: i32): void {
  source.block = block;
  source.start = block << BLOCK_BITS;
  source.size = blocks.end(block) - source.start;
  for (let member = 0; member < source.size; member++) {
    source.bitOfMember[member] = member;
    source.rankAfterBit[member] = 1;
  }
  buildDirectories(source, blocks);
  buildTables(source, blocks);
}

/** Makes the bits ascend in rank, so that the highest bit of a set tells the rank that follows it. */
export function renumberBitsByRank(source: Source, blocks: Blocks): void {
  const size = source.size;
  const rankAfterBit = source.rankAfterBit;
  let ascending = 0;
  while (ascending < size && rankAfterBit[ascending] === source.rankAfterAny[ascending]) ascending++;
  if (ascending === size) return;
  const mark = scratchMark();
  const ranksAfter = takeScratch<Floats>(size, 8);
  const members = takeScratch<Ints>(size, 4);
  for (let member = 0; member < size; member++) ranksAfter[member] = rankAfterBit[member];
  sortIndices(ranksAfter, 0, 1, size, members);
  for (let bit = 0; bit < size; bit++) {
    source.bitOfMember[members[bit]] = bit;
    rankAfterBit[bit] = <i32>ranksAfter[members[bit]];
  }
  resetScratch(mark);
  buildTables(source, blocks);
}
