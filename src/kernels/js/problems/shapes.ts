// The front shapes of DTLZ and WFG. Each maps objectives − 1 positions in [0, 1], from t[at], to f, last objective
// first: f[last − i] is the product of one factor for each earlier position and another for position i.
import { sinPiReduced } from '../../math.js';

/** The plane on which the objectives add up to `size`. */
export function linearShape(
  t: Float64Array,
  at: number,
  size: number,
  f: Float64Array,
  out: number,
  objectives: number,
): void {
  let product = size;
  for (let i = 0; i < objectives - 1; i++) {
    f[out + objectives - 1 - i] = product * (1 - t[at + i]);
    product *= t[at + i];
  }
  f[out] = product;
}

/** The sphere, at the angles tπ/2. */
export function sphericalShape(
  t: Float64Array,
  at: number,
  radius: number,
  f: Float64Array,
  out: number,
  objectives: number,
): void {
  let product = radius;
  for (let i = 0; i < objectives - 1; i++) {
    const angle = t[at + i] * 0.5;
    f[out + objectives - 1 - i] = product * sinPiReduced(angle);
    product *= sinPiReduced(0.5 - angle);
  }
  f[out] = product;
}

/** WFG's convex shape, with 1 − sin and 1 − cos as factors. */
export function convexShape(t: Float64Array, f: Float64Array, out: number, objectives: number): void {
  let product = 1;
  for (let i = 0; i < objectives - 1; i++) {
    const angle = t[i] * 0.5;
    f[out + objectives - 1 - i] = product * Math.max(1 - sinPiReduced(angle), 0);
    product *= Math.max(1 - sinPiReduced(0.5 - angle), 0);
  }
  f[out] = product;
}
