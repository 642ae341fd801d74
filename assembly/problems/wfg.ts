// Huband, Hingston, Barone and While (2006). The variables are scaled to [0, 1] and transformed in place,
// then reduced to objectives − 1 positions on a shape and one distance from it.
import { cosPiPair, sinPiPair } from '../math';
import { add, atLeast, atMost, both, div, mul, oneMinus, Pairs, plus, square, times } from './pairs';
import { convexShape, linearShape, sphericalShape } from './shapes';
import { sum } from './sums';
import {
  biasByOthers,
  biasFlat,
  biasPolynomial,
  joinNeighbours,
  nonseparableMean,
  shiftDeceptive,
  shiftLinear,
  shiftMultimodal,
  weightedMean,
} from './wfg-transformations';

/** Gives the number of values left. */
function transform(member: i32, y: Pairs, count: i32, position: i32): i32 {
  if (member === 7) biasByOthers(y, position - 1, position, -1, count - position, sum(y, position, count));
  else if (member === 8) biasByOthers(y, position, count - position, 1, position, sum(y, 0, position));
  else if (member === 9) biasByOthers(y, count - 2, count - 1, -1, 1, y[count - 1]);

  if (member === 4) shiftMultimodal(y, 0, count, 10);
  else if (member === 5) shiftDeceptive(y, 0, count);
  else if (member === 9) {
    shiftDeceptive(y, 0, position);
    shiftMultimodal(y, position, count, 95);
  } else shiftLinear(y, position, count);

  if (member === 1) {
    biasFlat(y, position, count);
    biasPolynomial(y, 0, count);
  }
  return member === 2 || member === 3 ? joinNeighbours(y, position, count) : count;
}

function reduce(member: i32, y: Pairs, start: i32, end: i32): v128 {
  let mean: v128;
  if (member === 1) mean = weightedMean(y, start, end);
  else if (member === 6 || member === 9) mean = nonseparableMean(y, start, end);
  else mean = times(sum(y, start, end), 1 / <f64>(end - start));
  return atMost(atLeast(mean, 0), 1);
}

function mixedShape(t: v128): v128 {
  return add(oneMinus(t), times(sinPiPair(times(t, 10)), 0.1 / Math.PI));
}

function disconnectedShape(t: v128): v128 {
  return oneMinus(mul(t, square(cosPiPair(times(t, 5)))));
}

function applyShape(member: i32, t: Pairs, distance: v128, f: Pairs, objectives: i32): void {
  if (member <= 2) {
    convexShape(t, f, objectives);
    f[objectives - 1] = atLeast(member === 1 ? mixedShape(t[0]) : disconnectedShape(t[0]), 0);
  } else if (member === 3) {
    for (let i = 1; i < objectives - 1; i++) t[i] = plus(mul(plus(t[i], -0.5), distance), 0.5);
    linearShape(t, both(1), f, objectives);
  } else {
    for (let i = 0; i < objectives - 1; i++) t[i] = oneMinus(t[i]);
    sphericalShape(t, both(1), f, objectives, 0);
  }
}

export function evaluateWfg(
  member: i32,
  y: Pairs,
  variables: i32,
  position: i32,
  f: Pairs,
  objectives: i32,
): void {
  let upper = both(0);
  for (let i = 0; i < variables; i++) {
    upper = plus(upper, 2);
    y[i] = div(y[i], upper);
  }
  const distance = reduce(member, y, position, transform(member, y, variables, position));
  const group = position / (objectives - 1);
  for (let i = 0; i < objectives - 1; i++) y[i] = reduce(member, y, i * group, (i + 1) * group);
  applyShape(member, y, distance, f, objectives);
  for (let i = 0; i < objectives; i++) f[i] = add(distance, times(f[i], 2 * (i + 1)));
}
