// NMPSO's balanceable fitness estimate: two O(size) passes over per-member columns. Sums add the even and the
// odd members apart, as the two lanes do, so that both backends round alike.
import { Floats } from '../views';

/** The weights (alpha, beta) of diversity and convergence. The other members, near and inner or far on an edge, have (1, 1). */
// biome-ignore format: a table
const WEIGHTS = memory.data<f64>([
  // not crowded   crowded
  1,   0.2,        0.2, 0.2, // far, not on an edge
  0.9, 0.9,        0.6, 1,   // near, not inner
]);
const FAR = 0;
const NEAR = 4;
const CROWDED = 2;
const ALPHA = 0;
const BETA = 1;

@unmanaged
export class FitnessTerms {
  /** The shift-based distance to the nearest neighbour. */
  isolation!: Floats;
  /** The distances from the frame's origin, along its diagonal, and from the diagonal. */
  length!: Floats;
  along!: Floats;
  across!: Floats;
  /** 1 - length / √objectives. */
  convergence!: Floats;
}

/** Sets the terms that depend on the member's own row of `points` alone. */
export function setPlace(terms: FitnessTerms, member: i32, points: Floats, objectives: i32): void {
  let sum: f64 = 0;
  let squares: f64 = 0;
  for (let k = member * objectives; k < (member + 1) * objectives; k++) {
    sum += points[k];
    squares += points[k] * points[k];
  }
  const diagonal = Math.sqrt(f64(objectives));
  const length = Math.sqrt(squares);
  const along = sum / diagonal;
  terms.length[member] = length;
  terms.along[member] = along;
  terms.across[member] = Math.sqrt(Math.max(0, length * length - along * along));
  terms.convergence[member] = 1 - length / diagonal;
}

export function moveTerms(terms: FitnessTerms, to: i32, from: i32): void {
  terms.isolation[to] = terms.isolation[from];
  terms.length[to] = terms.length[from];
  terms.along[to] = terms.along[from];
  terms.across[to] = terms.across[from];
  terms.convergence[to] = terms.convergence[from];
}

function mean(sums: v128, values: Floats, size: i32): v128 {
  const sum = f64x2.extract_lane(sums, 0) + f64x2.extract_lane(sums, 1);
  return f64x2.splat((size & 1 ? sum + values[size - 1] : sum) / f64(size));
}

function weightFor(crowded: v128, weights: Floats, entry: i32): v128 {
  return v128.bitselect(weights.splat(entry + CROWDED), weights.splat(entry), crowded);
}

/** Needs at least two members. */
export function estimateFitness(terms: FitnessTerms, size: i32, fitness: Floats): void {
  const isolation = terms.isolation;
  const length = terms.length;
  const along = terms.along;
  const across = terms.across;
  const convergence = terms.convergence;
  let isolationSum = f64x2.splat(0);
  let lengthSum = isolationSum;
  let alongSum = isolationSum;
  let acrossSum = isolationSum;
  let least = isolation.splat(size - 1);
  let most = least;
  for (let i = 0; i + 1 < size; i += 2) {
    const pair = isolation.pair(i);
    least = f64x2.pmin(least, pair);
    most = f64x2.pmax(most, pair);
    isolationSum = f64x2.add(isolationSum, pair);
    lengthSum = f64x2.add(lengthSum, length.pair(i));
    alongSum = f64x2.add(alongSum, along.pair(i));
    acrossSum = f64x2.add(acrossSum, across.pair(i));
  }
  const meanIsolation = mean(isolationSum, isolation, size);
  const meanLength = mean(lengthSum, length, size);
  const meanAlong = mean(alongSum, along, size);
  const meanAcross = mean(acrossSum, across, size);
  least = f64x2.pmin(least, v128.shuffle<f64>(least, least, 1, 0));
  const range =
    Math.max(f64x2.extract_lane(most, 0), f64x2.extract_lane(most, 1)) - f64x2.extract_lane(least, 0);
  const scale = f64x2.splat(range > 0 ? 1 / range : 0);

  const weights = changetype<Floats>(WEIGHTS);
  const one = f64x2.splat(1);
  for (let i = 0; i < size; i += 2) {
    const near = f64x2.lt(length.pair(i), meanLength);
    const crowded = f64x2.lt(isolation.pair(i), meanIsolation);
    const inner = f64x2.lt(along.pair(i), meanAlong);
    const edge = v128.and(f64x2.lt(along.pair(i), meanLength), f64x2.ge(across.pair(i), meanAcross));

    const nearAlpha = inline.always(weightFor(crowded, weights, NEAR + ALPHA));
    const nearBeta = inline.always(weightFor(crowded, weights, NEAR + BETA));
    const farAlpha = inline.always(weightFor(crowded, weights, FAR + ALPHA));
    // The same whether crowded or not.
    const farBeta = weights.splat(FAR + BETA);
    // 1 for the members with (1, 1), else 0. No weight exceeds 1, and a maximum is cheaper than a choice.
    const favour = v128.and(v128.bitselect(inner, edge, near), one);
    const alpha = f64x2.pmax(v128.bitselect(nearAlpha, farAlpha, near), favour);
    const beta = f64x2.pmax(v128.bitselect(nearBeta, farBeta, near), favour);

    const diversity = f64x2.mul(f64x2.sub(isolation.pair(i), least), scale);
    fitness.setPair(i, f64x2.add(f64x2.mul(alpha, diversity), f64x2.mul(beta, convergence.pair(i))));
  }
}
