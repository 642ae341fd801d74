// Deb, Thiele, Laumanns and Zitzler (2005). The first objectives − 1 variables are positions on a shape,
// and the others give g, the distance from the front.
import { powPair, sinPiPair } from '../math';
import { add, both, div, mul, Pairs, plus, square, sub, times } from './pairs';
import { linearShape, RIGHT_ANGLE_COSINE, sphericalShape } from './shapes';
import { sum, sumOfRipples, sumOfSquares } from './sums';

function distance(member: i32, x: Pairs, start: i32, end: i32): v128 {
  if (member === 1 || member === 3) return times(sumOfRipples(x, start, end, 1, 0.5, 1, 20), 100);
  if (member === 7) return plus(times(sum(x, start, end), 9 / <f64>(end - start)), 1);
  if (member !== 6) return inline.always(sumOfSquares(x, start, end, 1, 0.5));
  let total = both(0);
  for (let i = start; i < end; i++) total = add(total, powPair(x[i], both(0.1)));
  return total;
}

function hundredthPower(x: v128): v128 {
  const fifth = mul(square(square(x)), x);
  return square(square(mul(square(square(fifth)), fifth)));
}

function disconnectedShape(x: Pairs, size: v128, f: Pairs, objectives: i32): void {
  let last = times(size, objectives);
  let i = 0;
  do {
    f[i] = x[i];
    last = sub(last, mul(x[i], plus(sinPiPair(times(x[i], 3)), 1)));
  } while (++i < objectives - 1);
  f[objectives - 1] = last;
}

export function evaluateDtlz(member: i32, x: Pairs, variables: i32, f: Pairs, objectives: i32): void {
  const positions = objectives - 1;
  const g = distance(member, x, positions, variables);
  const size = plus(g, 1);
  if (member === 4) {
    for (let i = 0; i < positions; i++) x[i] = hundredthPower(x[i]);
  } else if (member === 5 || member === 6) {
    // Every angle but the first closes in on π/4 as g goes to 0.
    const spread = div(g, size);
    for (let i = 1; i < positions; i++) x[i] = plus(mul(plus(x[i], -0.5), spread), 0.5);
  }
  if (member === 1) linearShape(x, times(size, 0.5), f, objectives);
  else if (member === 7) disconnectedShape(x, size, f, objectives);
  else inline.always(sphericalShape(x, size, f, objectives, RIGHT_ANGLE_COSINE));
}
