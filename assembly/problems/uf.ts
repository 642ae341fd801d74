// The CEC 2009 problems of Zhang et al. The first objectives − 1 variables are positions on the front. Each other
// variable j (counted from 1) has a residual from a curve, and adds a penalty to objective (j − 1) mod objectives.
// `table` holds cos(jπ/n), sin(jπ/n) and 20/√j for each j, so that angle addition replaces a sine per variable.
import { cosPiPair, expPair, powPair, sinPiPair } from '../math';
import { Floats } from '../views';
import { add, atLeast, both, div, mul, oneMinus, Pairs, plus, square, sub, times } from './pairs';
import { RIGHT_ANGLE_COSINE, sphericalShape } from './shapes';
import { sumOfRipples, sumOfSquares } from './sums';

const TABLE_COLUMNS = 3;

/** sin(θ + jπ/n), from the sine and cosine of θ. */
function shiftedSine(sine: v128, cosine: v128, table: Floats, i: i32): v128 {
  return add(mul(sine, table.splat(TABLE_COLUMNS * i)), mul(cosine, table.splat(TABLE_COLUMNS * i + 1)));
}

function subtractSines(x: Pairs, start: i32, end: i32, table: Floats, angle: v128, amplitude: v128): void {
  const sine = mul(sinPiPair(angle), amplitude);
  const cosine = mul(cosPiPair(angle), amplitude);
  let i = start;
  do {
    x[i] = sub(x[i], inline.always(shiftedSine(sine, cosine, table, i)));
  } while (++i < end);
}

function subtractCurveOfUf2(x: Pairs, variables: i32, table: Floats): void {
  const sine = sinPiPair(times(x[0], 6));
  const cosine = cosPiPair(times(x[0], 6));
  const swing = times(square(x[0]), 0.3);
  const base = times(x[0], 0.6);
  let i = 1;
  do {
    const s = inline.always(shiftedSine(sine, cosine, table, i));
    const c = inline.always(shiftedSine(cosine, f64x2.neg(sine), table, i));
    const cosineOfQuadruple = oneMinus(times(square(mul(s, c)), 8));
    x[i] = sub(x[i], mul(add(mul(swing, cosineOfQuadruple), base), i & 1 ? s : c));
  } while (++i < variables);
}

/** The exponents of UF3 rise evenly from ½ to 2. */
function subtractPowers(x: Pairs, variables: i32): void {
  const ratio = powPair(x[0], both(1.5 / <f64>(variables - 2)));
  let power = f64x2.sqrt(x[0]);
  let i = 1;
  do {
    x[i] = sub(x[i], power);
    power = mul(power, ratio);
  } while (++i < variables);
}

function penalty(member: i32, y: Pairs, start: i32, end: i32, step: i32, table: Floats): v128 {
  if (member === 5) return sumOfRipples(y, start, end, step, 0, 2, 4);
  if (member === 10) return sumOfRipples(y, start, end, step, 0, 4, 8);
  if (member === 4) {
    let total = both(0);
    let i = start;
    do {
      const size = f64x2.abs(y[i]);
      total = add(total, div(size, plus(expPair(times(size, 2)), 1)));
      i += step;
    } while (i < end);
    return total;
  }
  const squares = sumOfSquares(y, start, end, step, 0);
  if (member !== 3 && member !== 6) return squares;
  let product = both(1);
  let i = start;
  do {
    product = mul(product, inline.always(cosPiPair(mul(y[i], table.splat(TABLE_COLUMNS * i + 2)))));
    i += step;
  } while (i < end);
  return add(times(squares, 4), times(oneMinus(product), 2));
}

function twoObjectiveShape(member: i32, x: v128, f: Pairs): void {
  const t = member === 7 ? powPair(x, both(0.2)) : x;
  let lift = both(0);
  if (member === 5) lift = times(f64x2.abs(sinPiPair(times(t, 20))), 0.15);
  if (member === 6) lift = atLeast(times(sinPiPair(times(t, 4)), 0.7), 0);
  f[0] = add(t, lift);
  f[1] = add(oneMinus(member <= 3 ? f64x2.sqrt(t) : member === 4 ? square(t) : t), lift);
}

function shapeOfUf9(x: Pairs, f: Pairs): void {
  const lift = atLeast(times(oneMinus(square(plus(times(x[0], 4), -2))), 0.55), 0);
  f[0] = mul(add(lift, x[0]), x[1]);
  f[1] = mul(add(lift, oneMinus(x[0])), x[1]);
  f[2] = oneMinus(x[1]);
}

export function evaluateUf(
  member: i32,
  x: Pairs,
  variables: i32,
  table: Floats,
  f: Pairs,
  objectives: i32,
): void {
  if (member === 2) subtractCurveOfUf2(x, variables, table);
  else if (member === 3) subtractPowers(x, variables);
  else if (objectives === 2) subtractSines(x, 1, variables, table, times(x[0], 6), both(1));
  else subtractSines(x, 2, variables, table, times(x[0], 2), times(x[1], 2));

  if (objectives === 2) twoObjectiveShape(member, x[0], f);
  else if (member === 9) shapeOfUf9(x, f);
  else sphericalShape(x, both(1), f, 3, RIGHT_ANGLE_COSINE);

  for (let objective = 0; objective < objectives; objective++) {
    const start = objective === objectives - 1 ? objective : objective + objectives;
    const count = (variables - start + objectives - 1) / objectives;
    f[objective] = add(
      f[objective],
      times(penalty(member, x, start, variables, objectives, table), 2 / <f64>count),
    );
  }
}
