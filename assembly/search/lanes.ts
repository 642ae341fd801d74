// Small helpers of the search kernels.
import { pow, powPair } from '../math';
import { Floats } from '../views';

/** Whole exponents up to this are multiplied out, which is several times faster than pow. */
const MAX_MULTIPLIED_EXPONENT: f64 = 1024;

export function clamp(value: f64, lower: f64, upper: f64): f64 {
  return value < lower ? lower : value > upper ? upper : value;
}

export function clampPair(value: v128, lower: v128, upper: v128): v128 {
  return f64x2.pmin(f64x2.pmax(value, lower), upper);
}

/** Stores both lanes, or only the first when `remaining` says that the second belongs to the next row. */
export function setLanes(values: Floats, index: i32, pair: v128, remaining: i32): void {
  if (remaining > 1) values.setPair(index, pair);
  else values[index] = f64x2.extract_lane(pair, 0);
}

export function raise(base: f64, exponent: f64): f64 {
  if (exponent !== Math.floor(exponent) || exponent > MAX_MULTIPLIED_EXPONENT) return pow(base, exponent);
  let product: f64 = 1;
  for (let bits = i32(exponent); bits > 0; bits >>= 1) {
    if (bits & 1) product *= base;
    base *= base;
  }
  return product;
}

export function raisePair(base: v128, exponent: f64): v128 {
  if (exponent !== Math.floor(exponent) || exponent > MAX_MULTIPLIED_EXPONENT) {
    return powPair(base, f64x2.splat(exponent));
  }
  let product = f64x2.splat(1);
  for (let bits = i32(exponent); bits > 0; bits >>= 1) {
    if (bits & 1) product = f64x2.mul(product, base);
    base = f64x2.mul(base, base);
  }
  return product;
}

/** The least value, in both lanes. NaN is passed over. */
export function leastOf(values: Floats, count: i32): v128 {
  // Four running minima hide the latency of each comparison.
  let first = f64x2.splat(Infinity);
  let second = first;
  let third = first;
  let fourth = first;
  let i = 0;
  for (; i + 8 <= count; i += 8) {
    const block = values.from(i);
    first = f64x2.pmin(first, block.pair(0));
    second = f64x2.pmin(second, block.pair(2));
    third = f64x2.pmin(third, block.pair(4));
    fourth = f64x2.pmin(fourth, block.pair(6));
  }
  for (; i < count; i++) first = f64x2.pmin(first, values.splat(i));
  first = f64x2.pmin(f64x2.pmin(first, second), f64x2.pmin(third, fourth));
  return f64x2.pmin(first, v128.shuffle<f64>(first, first, 1, 0));
}

/** The first index of the least value. NaN is passed over; with nothing below Infinity the answer is 0. */
export function indexOfLeast(values: Floats, count: i32): i32 {
  const least = inline.always(leastOf(values, count));
  if (f64x2.extract_lane(least, 0) === Infinity) return 0;

  // Values past `count` may match too, but only after the real one.
  for (let i = 0; i < count; i += 4) {
    const low = f64x2.eq(values.pair(i), least);
    const high = f64x2.eq(values.pair(i + 2), least);
    if (v128.any_true(v128.or(low, high))) return i + ctz(i64x2.bitmask(low) | (i64x2.bitmask(high) << 2));
  }
  return 0;
}
