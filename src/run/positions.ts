// Algorithms search real numbers. An integer variable is searched half a unit beyond each bound, which gives
// every whole value an equal share, and is rounded wherever a user sees it.
import { clamp } from '../kernels/math.js';
import type { ResolvedProblem } from './problem.js';

export function searchBounds(problem: ResolvedProblem): [lower: number[], upper: number[]] {
  const lower = [...problem.lower];
  const upper = [...problem.upper];
  for (const j of problem.integers) {
    lower[j] -= 0.5;
    upper[j] += 0.5;
  }
  return [lower, upper];
}

export function rowOf(values: Float64Array, row: number, width: number): number[] {
  const copy: number[] = new Array(width);
  for (let j = 0; j < width; j++) copy[j] = values[row * width + j];
  return copy;
}

function roundIntegers(
  { integers, lower, upper }: ResolvedProblem,
  values: number[] | Float64Array,
  start: number,
): void {
  // Adding zero turns -0 into 0.
  for (const j of integers) values[start + j] = clamp(Math.round(values[start + j]), lower[j], upper[j]) + 0;
}

/** A copy of one row of searched positions, as the user sees it. */
export function positionOf(problem: ResolvedProblem, positions: Float64Array, row: number): number[] {
  const x = rowOf(positions, row, problem.variables);
  roundIntegers(problem, x, 0);
  return x;
}

export function positionRows(problem: ResolvedProblem, positions: Float64Array, count: number): number[][] {
  return Array.from({ length: count }, (_, row) => positionOf(problem, positions, row));
}

export function flatPositions(
  problem: ResolvedProblem,
  positions: Float64Array,
  count: number,
): Float64Array {
  const x = positions.slice(0, count * problem.variables);
  for (let row = 0; row < count; row++) roundIntegers(problem, x, row * problem.variables);
  return x;
}
