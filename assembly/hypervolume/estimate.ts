// Counts the samples that fall in the union of the boxes [0, gain], with gains scaled to (0, FULL_GAIN].
//
// Testing a sample takes a few vector operations per 128 boxes. Each axis is cut into bins, and for each bin a
// bitset marks the boxes that reach it. The AND of a sample's bitsets leaves few candidates, and those are
// compared exactly. Layout of the bitsets: [group of 128 boxes][axis][bin][4 words].
// Random numbers are four interleaved xoshiro128++ streams (Blackman and Vigna), one lane each.
import { takeScratch } from '../scratch';
import { Floats, Ints } from '../views';

const GROUP = 128;
/** 2^1023 */
const FULL_GAIN: f64 = 8.98846567431158e307;
/** Adding this to a small whole number leaves that number in the low bits of the sum. */
const ROUNDER: f64 = 4_503_599_627_370_496;
/** From 31 random bits to [0, 1). */
const UNIT: f64 = 1.0 / 2_147_483_648;

/** Fills `bitsets`, which must be zeroed and hold 4 × ⌈rows / 128⌉ × columns × bins words. */
export function indexSampledBoxes(gains: Floats, rows: i32, columns: i32, bins: i32, bitsets: Ints): void {
  for (let row = 0; row < rows; row++) {
    const words = bitsets.from(4 * (row / GROUP) * columns * bins + ((row >> 5) & 3));
    for (let axis = 0; axis < columns; axis++) {
      const bin = min(bins - 1, <i32>(gains[row * columns + axis] * (<f64>bins / FULL_GAIN)));
      words[4 * (axis * bins + bin)] |= 1 << row;
    }
  }
  for (let table = 0; table < ((rows + GROUP - 1) / GROUP) * columns; table++) {
    const words = bitsets.from(4 * table * bins);
    for (let at = 4 * (bins - 2); at >= 0; at -= 4) {
      words.setQuad(at, v128.or(words.quad(at), words.quad(at + 4)));
    }
  }
}

function rotateLeft(words: v128, bits: i32): v128 {
  return v128.or(i32x4.shl(words, bits), i32x4.shr_u(words, 32 - bits));
}

/** The middles of the cells that the two low lanes number, so never at the ends of the range. */
function toUniforms(cells: v128, cellWidth: v128): v128 {
  return f64x2.mul(f64x2.add(f64x2.convert_low_i32x4_s(cells), f64x2.splat(0.5)), cellWidth);
}

/** Writes `count` uniform numbers below `range`, rounded up to a multiple of four. */
function drawUniforms(state: Ints, uniforms: Floats, count: i32, range: f64): void {
  const cellWidth = f64x2.splat(range * UNIT);
  let a = state.quad(0);
  let b = state.quad(4);
  let c = state.quad(8);
  let d = state.quad(12);
  for (let i = 0; i < count; i += 4) {
    const cells = i32x4.shr_u(i32x4.add(inline.always(rotateLeft(i32x4.add(a, d), 7)), a), 1);
    uniforms.setPair(i, inline.always(toUniforms(cells, cellWidth)));
    uniforms.setPair(i + 2, inline.always(toUniforms(v128.shuffle<u64>(cells, cells, 1, 1), cellWidth)));
    const shifted = i32x4.shl(b, 9);
    c = v128.xor(c, a);
    d = v128.xor(d, b);
    b = v128.xor(b, c);
    a = v128.xor(a, d);
    c = v128.xor(c, shifted);
    d = inline.always(rotateLeft(d, 11));
  }
  state.setQuad(0, a);
  state.setQuad(4, b);
  state.setQuad(8, c);
  state.setQuad(12, d);
}

/** The first box whose running total of shares exceeds `uniform`. */
function chooseBox(totals: Floats, rows: i32, uniform: f64): i32 {
  let first = 0;
  for (let length = rows; length > 1; ) {
    const half = length >> 1;
    first += half & -i32(totals[first + half - 1] <= uniform);
    length -= half;
  }
  return first;
}

function holds(gain: Floats, sample: Floats, columns: i32): bool {
  let isOutside = f64x2.gt(sample.splat(columns - 1), gain.splat(columns - 1));
  for (let axis = 0; axis < columns - 1; axis += 2) {
    isOutside = v128.or(isOutside, f64x2.gt(sample.pair(axis), gain.pair(axis)));
  }
  return !v128.any_true(isOutside);
}

/** Writes, as i64 pairs, the offset in bytes of the sample's bitset on each axis. */
function findBitsets(sample: Floats, columns: i32, bins: i32, offsets: Floats): void {
  const scale = f64x2.splat(<f64>bins / FULL_GAIN);
  let firstBins = f64x2(ROUNDER, ROUNDER + bins);
  for (let axis = 0; axis < columns; axis += 2) {
    const places = f64x2.add(f64x2.floor(f64x2.mul(sample.pair(axis), scale)), firstBins);
    offsets.setPair(axis, i64x2.shl(places, 4));
    firstBins = f64x2.add(firstBins, f64x2.splat(2 * bins));
  }
  // Offsets are used two at a time, so the last is repeated.
  store<u32>(offsets.address(columns), load<u32>(offsets.address(columns - 1)));
}

/** Whether one of the first `rows` boxes holds the sample, whose bitsets are at `offsets`. */
function isHeld(
  gains: Floats,
  rows: i32,
  columns: i32,
  bins: i32,
  bitsets: Ints,
  sample: Floats,
  offsets: Floats,
): bool {
  const end = offsets.address(columns);
  for (
    let first = 0, group = bitsets.address(0);
    first < rows;
    first += GROUP, group += 16 * columns * bins
  ) {
    let candidates = i32x4.splat(-1);
    for (let at = offsets.address(0); at < end; at += 16) {
      const both = v128.and(v128.load(group + load<u32>(at)), v128.load(group + load<u32>(at, 8)));
      candidates = v128.and(candidates, both);
    }
    if (!v128.any_true(candidates)) continue;
    let low = i64x2.extract_lane(candidates, 0);
    let high = i64x2.extract_lane(candidates, 1);
    do {
      const isHigh = i64(low === 0);
      const row = first + <i32>(ctz(low) + (ctz(high) & -isHigh));
      if (row >= rows) return false;
      if (holds(gains.from(row * columns), sample, columns)) return true;
      high &= high - isHigh;
      low &= low - 1;
    } while ((low | high) !== 0);
  }
  return false;
}

/**
 * Draws `samples` points and counts the hits. Without `byBox`, they come from the bounding box and hit if any box
 * holds them. With it, each comes from a box chosen by `totals`, and hits if no earlier box holds it.
 */
export function countSampleHits(
  gains: Floats,
  rows: i32,
  columns: i32,
  bins: i32,
  bitsets: Ints,
  byBox: i32,
  totals: Floats,
  state: Ints,
  samples: i32,
): i32 {
  const draws = columns + byBox;
  const uniforms = takeScratch<Floats>(samples * draws + 3, 8);
  const offsets = takeScratch<Floats>(columns, 8);
  drawUniforms(state, uniforms, samples * draws, byBox ? 1 : FULL_GAIN);
  let hits = 0;
  for (let i = 0; i < samples; i++) {
    const sample = uniforms.from(i * draws);
    let rivals = rows;
    if (byBox) {
      rivals = chooseBox(totals, rows, sample[columns]);
      const gain = gains.from(rivals * columns);
      for (let axis = 0; axis < columns; axis++) sample[axis] *= gain[axis];
    }
    findBitsets(sample, columns, bins, offsets);
    hits += i32(isHeld(gains, rivals, columns, bins, bitsets, sample, offsets)) ^ byBox;
  }
  return hits;
}
