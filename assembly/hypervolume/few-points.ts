// The uncovered volume of a box that only a few points reach into, by inclusion-exclusion.
//
// The caller writes one row of edges per axis: the length of the box, then each point's length from the box's
// lower corner, which may be longer. Missing points up to the fourth have length 0. The 16
// subsets of the first four are multiplied out in 8 vectors, once for each subset of the others.
import { takeScratch } from '../scratch';
import { Floats } from '../views';

export const INNER_POINTS = 4;
export const MAX_POINTS = 9;
/** Where a row keeps one pair of lengths for each subset of the other points. */
const SUBSET_PAIRS = 1 + MAX_POINTS;
export const EDGE_ROW = SUBSET_PAIRS + (2 << (MAX_POINTS - INNER_POINTS));

let edges = changetype<Floats>(0);

export function prepareEdges(axes: i32): void {
  edges = takeScratch<Floats>(axes * EDGE_ROW, 8);
}

export function firstEdgeRow(): Floats {
  return edges;
}

export function uncoveredByFew(axes: i32, count: i32): f64 {
  const subsets = 1 << max(0, count - INNER_POINTS);
  const end = edges.from(axes * EDGE_ROW);
  let total = f64x2.splat(0);
  // A subset's lengths come from those of the subset without its first point. The empty one keeps the box's.
  let subset = 0;
  let rest = 0;
  let added = 0;
  while (true) {
    const own = SUBSET_PAIRS + 2 * subset;
    let none = f64x2.splat(popcnt(subset) & 1 ? -1 : 1);
    let a = none;
    let b = none;
    let c = none;
    let ab = none;
    let ac = none;
    let bc = none;
    let abc = none;
    let row = edges;
    do {
      // Lane 0 is without the first point and lane 1 with it; a, b and c are the next three.
      const base = f64x2.pmin(row.pair(rest), row.splat(added));
      const withA = f64x2.pmin(base, v128.load64_splat(row.address(0), 16));
      const withB = f64x2.pmin(base, v128.load64_splat(row.address(0), 24));
      const withC = f64x2.pmin(base, v128.load64_splat(row.address(0), 32));
      row.setPair(own, base);
      none = f64x2.mul(none, base);
      a = f64x2.mul(a, withA);
      b = f64x2.mul(b, withB);
      c = f64x2.mul(c, withC);
      ac = f64x2.mul(ac, f64x2.pmin(withA, withC));
      bc = f64x2.mul(bc, f64x2.pmin(withB, withC));
      const withAB = f64x2.pmin(withA, withB);
      ab = f64x2.mul(ab, withAB);
      abc = f64x2.mul(abc, f64x2.pmin(withAB, withC));
      row = row.from(EDGE_ROW);
    } while (row !== end);
    const withoutC = f64x2.sub(f64x2.sub(none, a), f64x2.sub(b, ab));
    total = f64x2.add(total, f64x2.sub(withoutC, f64x2.sub(f64x2.sub(c, ac), f64x2.sub(bc, abc))));
    if (++subset === subsets) break;
    rest = SUBSET_PAIRS + 2 * (subset & (subset - 1));
    added = 1 + INNER_POINTS + ctz(subset);
  }
  return f64x2.extract_lane(total, 0) - f64x2.extract_lane(total, 1);
}
