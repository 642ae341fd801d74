// The sweeps of sweeps.ts for 2 objectives, over the points in order of x.
import { MIN_GROUPED_ROWS, sortInGroups } from '../dominance/groups';
import { fillSequence, sortRows } from '../dominance/sort';
import { takeScratch } from '../scratch';
import { Floats, Ints } from '../views';

function sweepArea(points: Floats, order: Ints, rows: i32, reference: Floats): f64 {
  const right = reference[0];
  let best = reference[1];
  let sum = 0.0;
  let lost = 0.0;
  for (let i = 0; i < rows; i++) {
    const point = points.from(2 * order[i]);
    const y = point[1];
    if (y >= best) continue;
    const term = (right - point[0]) * (best - y);
    lost += sum - (sum + term) + term;
    sum += term;
    best = y;
  }
  return sum + lost;
}

/** At each x, the lowest point so far is alone in covering the way up to the second lowest. */
function sweepAreaContributions(
  points: Floats,
  order: Ints,
  rows: i32,
  reference: Floats,
  contributions: Floats,
): void {
  let owner = order[0];
  let left = points[2 * owner];
  let best = points[2 * owner + 1];
  let second = reference[1];
  for (let i = 1; i < rows; i++) {
    const row = order[i];
    const y = points[2 * row + 1];
    if (y >= second) continue;
    contributions[owner] += (points[2 * row] - left) * (second - best);
    left = points[2 * row];
    if (y < best) {
      second = best;
      best = y;
      owner = row;
    } else second = y;
  }
  contributions[owner] += (reference[0] - left) * (second - best);
}

export function area(points: Floats, rows: i32, reference: Floats): f64 {
  const order = takeScratch<Ints>(rows, 4);
  fillSequence(order, rows);
  let sorted = points;
  if (rows < MIN_GROUPED_ROWS) sortRows(points, 2, 1, order, rows);
  else sorted = sortInGroups(points, 1, order, rows, takeScratch<Ints>(rows, 4));
  return sweepArea(sorted, order, rows, reference);
}

export function areaContributions(points: Floats, rows: i32, reference: Floats, contributions: Floats): void {
  const order = takeScratch<Ints>(rows, 4);
  fillSequence(order, rows);
  if (rows < MIN_GROUPED_ROWS) {
    sortRows(points, 2, 1, order, rows);
    sweepAreaContributions(points, order, rows, reference, contributions);
    return;
  }
  const sources = takeScratch<Ints>(rows, 4);
  const byCopy = takeScratch<Floats>(rows, 8);
  memory.fill(byCopy.address(0), 0, rows * 8);
  sweepAreaContributions(sortInGroups(points, 1, order, rows, sources), order, rows, reference, byCopy);
  for (let i = 0; i < rows; i++) contributions[sources[i]] += byCopy[i];
}
