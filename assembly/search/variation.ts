// Crossover and mutation. Each changes the first `count` rows of `children` in place.
import { cosPiPair, log, logPair, pow, powPair } from '../math';
import { Floats, Ints } from '../views';
import { clamp, clampPair, raise, raisePair, setLanes } from './lanes';
import { fillUniform, indexBelow, Random, uniform } from './random';
import { Box } from './solutions';

/** Where parents are closer than this share of a variable's range, crossing only takes the mate's value. */
const MIN_CROSSED_GAP: f64 = 1e-14;

/** Lists about half the variables in box.picked, without branches. box.noise keeps the draws. */
function pickCrossedVariables(box: Box, random: Random, child: Floats, mate: Floats): i32 {
  const noise = box.noise;
  const picked = box.picked;
  const lower = box.lower;
  const upper = box.upper;
  const variables = box.variables;
  fillUniform(random, noise, variables);
  let count = 0;
  for (let j = 0; j < variables; j += 2) {
    const gap = f64x2.abs(f64x2.sub(child.pair(j), mate.pair(j)));
    const leastGap = f64x2.mul(f64x2.splat(MIN_CROSSED_GAP), f64x2.sub(upper.pair(j), lower.pair(j)));
    const isDrawn = f64x2.lt(noise.pair(j), f64x2.splat(0.5));
    const isApart = f64x2.gt(gap, leastGap);
    const inherited = v128.bitselect(mate.pair(j), child.pair(j), v128.andnot(isDrawn, isApart));
    inline.always(setLanes(child, j, inherited, variables - j));
    const lanes = i64x2.bitmask(v128.and(isDrawn, isApart));
    picked[count] = j;
    count += lanes & 1;
    picked[count] = j + 1;
    count += (lanes >> 1) & i32(j + 1 < variables);
  }
  return count;
}

/** A draw known to be below 1/2 is below 1/4 half the time: that is the coin for the side. */
function goesUpward(noise: Floats, first: i32, second: i32): v128 {
  return f64x2.lt(noise.gather(first, second), f64x2.splat(0.25));
}

/** Turns each draw in box.moreNoise into the power of a spread factor that keeps the child in the box. */
function boundDraws(box: Box, child: Floats, mate: Floats, crossed: i32, exponent: f64): void {
  const draws = box.moreNoise;
  const noise = box.noise;
  const one = f64x2.splat(1);
  const two = f64x2.splat(2);
  for (let n = 0; n < crossed; n += 2) {
    const first = box.picked[n];
    const second = box.picked[n + 1];
    const own = child.gather(first, second);
    const other = mate.gather(first, second);
    const low = f64x2.pmin(own, other);
    const high = f64x2.pmax(own, other);
    const gap = f64x2.sub(high, low);
    const above = f64x2.sub(box.upper.gather(first, second), high);
    const below = f64x2.sub(low, box.lower.gather(first, second));
    const room = v128.bitselect(above, below, inline.always(goesUpward(noise, first, second)));
    const inverseBeta = f64x2.div(gap, f64x2.add(gap, f64x2.mul(two, room)));
    const share = f64x2.mul(draws.pair(n), f64x2.sub(two, inline.always(raisePair(inverseBeta, exponent))));
    draws.setPair(n, v128.bitselect(share, f64x2.div(one, f64x2.sub(two, share)), f64x2.le(share, one)));
  }
}

/** Moves each picked variable from the parents' midpoint by its spread factor in box.moreNoise. */
function spreadParents(box: Box, child: Floats, mate: Floats, crossed: i32): void {
  const noise = box.noise;
  for (let n = 0; n < crossed; n += 2) {
    const first = box.picked[n];
    const second = box.picked[n + 1];
    const own = child.gather(first, second);
    const other = mate.gather(first, second);
    const spread = f64x2.mul(box.moreNoise.pair(n), f64x2.abs(f64x2.sub(own, other)));
    const step = v128.bitselect(spread, f64x2.neg(spread), inline.always(goesUpward(noise, first, second)));
    const free = f64x2.mul(f64x2.add(f64x2.add(own, other), step), f64x2.splat(0.5));
    const value = clampPair(free, box.lower.gather(first, second), box.upper.gather(first, second));
    // In this order, so that the spare lane is overwritten.
    child[second] = f64x2.extract_lane(value, 1);
    child[first] = f64x2.extract_lane(value, 0);
  }
}

/**
 * One child of bounded simulated binary crossover. Each child starts as one parent; rows[i] is the other.
 * The three short passes overlap far better in the processor than one long one.
 */
export function crossOver(
  box: Box,
  random: Random,
  children: Floats,
  count: i32,
  mates: Floats,
  rows: Ints,
  rate: f64,
  index: f64,
): void {
  const spreads = box.moreNoise;
  const inverseExponent = f64x2.splat(1 / (index + 1));
  for (let i = 0; i < count; i++) {
    if (uniform(random) >= rate) continue;
    const child = children.from(i * box.variables);
    const mate = mates.from(rows[i] * box.variables);
    const crossed = pickCrossedVariables(box, random, child, mate);
    if (crossed === 0) continue;
    // The spare lane of an odd count repeats the last variable.
    box.picked[crossed] = box.picked[crossed - 1];
    fillUniform(random, spreads, crossed);
    boundDraws(box, child, mate, crossed, index + 1);
    for (let n = 0; n < crossed; n += 2)
      spreads.setPair(n, inline.always(powPair(spreads.pair(n), inverseExponent)));
    spreadParents(box, child, mate, crossed);
  }
}

function mutatedValue(value: f64, lower: f64, upper: f64, draw: f64, exponent: f64): f64 {
  const range = upper - lower;
  if (range === 0) return value;
  const downward = draw <= 0.5;
  const share = downward ? 2 * draw : 2 * (1 - draw);
  const room = (downward ? value - lower : upper - value) / range;
  const step = (1 - pow(share + (1 - share) * raise(1 - room, exponent), 1 / exponent)) * range;
  return clamp(downward ? value - step : value + step, lower, upper);
}

/** Bounded polynomial mutation. The gaps between mutated variables are drawn, not a number for each variable. */
export function mutatePolynomially(
  box: Box,
  random: Random,
  children: Floats,
  count: i32,
  rate: f64,
  index: f64,
): void {
  if (1 - rate === 1) return;
  const inverseLog: f64 = rate < 1 ? 1 / log(1 - rate) : 0;
  const end = f64(count * box.variables);
  let place = Math.floor(log(1 - uniform(random)) * inverseLog);
  while (place < end) {
    const at = i32(place);
    const j = at % box.variables;
    children[at] = mutatedValue(children[at], box.lower[j], box.upper[j], uniform(random), index + 1);
    place += 1 + Math.floor(log(1 - uniform(random)) * inverseLog);
  }
}

function nudge(box: Box, random: Random, children: Floats, row: i32, share: f64): void {
  const j = indexBelow(random, box.variables);
  const at = row * box.variables + j;
  const free = f64x2.splat(children[at] + (box.upper[j] - box.lower[j]) * share);
  // Wide steps leave the box half the time, which a branch would mispredict.
  children[at] = f64x2.extract_lane(clampPair(free, box.lower.splat(j), box.upper.splat(j)), 0);
}

/** Elitist learning: one variable of each child takes a normal step of `sigma` ranges (Box-Muller). */
export function mutateOneVariable(box: Box, random: Random, children: Floats, count: i32, sigma: f64): void {
  const noise = box.noise;
  for (let i = 0; i < count; i += 2) {
    fillUniform(random, noise, 4);
    const radius = f64x2.sqrt(f64x2.mul(f64x2.splat(-2), logPair(f64x2.sub(f64x2.splat(1), noise.pair(0)))));
    const shares = f64x2.mul(f64x2.mul(radius, cosPiPair(noise.pair(2))), f64x2.splat(sigma));
    nudge(box, random, children, i, f64x2.extract_lane(shares, 0));
    if (i + 1 < count) nudge(box, random, children, i + 1, f64x2.extract_lane(shares, 1));
  }
}

/** Differential evolution: child i gains weight × (rows[2i] - rows[2i + 1]) in a share `rate` of its variables. */
export function addDifferences(
  box: Box,
  random: Random,
  children: Floats,
  count: i32,
  parents: Floats,
  rows: Ints,
  rate: f64,
  weight: f64,
): void {
  const variables = box.variables;
  const noise = box.noise;
  for (let i = 0; i < count; i++) {
    const child = children.from(i * variables);
    const plus = parents.from(rows[2 * i] * variables);
    const minus = parents.from(rows[2 * i + 1] * variables);
    if (rate < 1) {
      fillUniform(random, noise, variables);
      // One variable always changes.
      noise[indexBelow(random, variables)] = -1;
    }
    for (let j = 0; j < variables; j += 2) {
      const step = f64x2.mul(f64x2.splat(weight), f64x2.sub(plus.pair(j), minus.pair(j)));
      let value = clampPair(f64x2.add(child.pair(j), step), box.lower.pair(j), box.upper.pair(j));
      if (rate < 1) value = v128.bitselect(value, child.pair(j), f64x2.lt(noise.pair(j), f64x2.splat(rate)));
      inline.always(setLanes(child, j, value, variables - j));
    }
  }
}
