// Reads a problem's stored runs, one at a time, and keeps only what the report shows.

import { largerIsBetter } from '../../analysis/comparison.js';
import { canScore, feasiblePoints, referenceOfFront, score, type Yardstick } from '../../analysis/scoring.js';
import { median } from '../../analysis/summary.js';
import { nondominated } from '../../indicators/index.js';
import type { Design, DesignProblem } from '../design.js';
import type { RunRecord } from '../record.js';
import type { RunLog } from '../run-log.js';

/** One algorithm on one problem. */
export interface CellResults {
  seeds: number[];
  /** values[indicator][run], in the order of the design's indicators and of `seeds`. */
  values: number[][];
  infeasibleRuns: number;
  failedEvaluations: number;
  /** The median of the runs' curves. */
  curve: number[][];
  /** The front of the run that is the median by the first indicator. */
  medianFront(): number[][];
}

export interface ProblemResults {
  problem: DesignProblem;
  reference?: number[];
  /** The size of the front pooled from all runs, where that stood in for a true one. */
  pooledPoints?: number;
  cells: CellResults[];
}

const MAX_POOLED_POINTS = 10_000;

function keepNondominated(points: number[][], maximize?: boolean[]): number[][] {
  const mask = nondominated(points, { maximize });
  return points.filter((_, row) => mask[row]);
}

function thin(points: number[][]): number[][] {
  if (points.length <= MAX_POOLED_POINTS) return points;
  const sorted = points.toSorted((a, b) => a[0] - b[0]);
  const step = (sorted.length - 1) / (MAX_POOLED_POINTS - 1);
  return Array.from({ length: MAX_POOLED_POINTS }, (_, index) => sorted[Math.round(index * step)]);
}

/** The best that any run found. Runs are taken in the design's order, so the outcome is fixed. */
function poolFronts({ maximize }: DesignProblem, numbers: number[], log: RunLog): number[][] {
  let pooled: number[][] = [];
  let limit = MAX_POOLED_POINTS;
  for (const number of numbers) {
    for (const point of feasiblePoints(log.read(number))) pooled.push(point);
    if (pooled.length < limit) continue;
    pooled = keepNondominated(pooled, maximize);
    limit = Math.max(limit, 2 * pooled.length);
  }
  return keepNondominated(pooled, maximize);
}

function medianCurve(curves: NonNullable<RunRecord['curve']>[]): number[][] {
  if (curves.length === 0) return [];
  // Generations differ in cost from run to run, so each curve is read at the first one's evaluation counts.
  const points = curves[0].map(([evaluations]) => {
    const distance = ([at]: [number, unknown]): number => Math.abs(at - evaluations);
    const nearest = curves.map((curve) => curve.reduce((a, b) => (distance(b) < distance(a) ? b : a)));
    return [evaluations, median(nearest.map(([, value]) => value ?? Infinity))];
  });
  return points.filter(([, value]) => Number.isFinite(value));
}

function gatherCell(
  { indicators }: Design,
  numbers: number[],
  log: RunLog,
  yardstick: Yardstick,
): CellResults {
  const seeds: number[] = [];
  const values = indicators.map((): number[] => []);
  const curves: NonNullable<RunRecord['curve']>[] = [];
  let infeasibleRuns = 0;
  let failedEvaluations = 0;
  for (const number of numbers) {
    const record = log.read(number);
    const points = feasiblePoints(record);
    seeds.push(record.seed);
    for (const [index, indicator] of indicators.entries()) {
      values[index].push(record.indicators[indicator] ?? score(indicator, points, yardstick, record.seed));
    }
    if (record.curve) curves.push(record.curve);
    if (points.length === 0) infeasibleRuns++;
    failedEvaluations += record.failures;
  }
  const medianFront = (): number[][] => {
    const sign = largerIsBetter(indicators[0]) ? -1 : 1;
    const order = [...numbers.keys()].sort((a, b) => sign * (values[0][a] - values[0][b]) || 0);
    return order.length === 0 ? [] : feasiblePoints(log.read(numbers[order[(order.length - 1) >> 1]]));
  };
  return { seeds, values, infeasibleRuns, failedEvaluations, curve: medianCurve(curves), medianFront };
}

export function gatherResults(design: Design, log: RunLog): ProblemResults[] {
  return design.problems.map((problem, row) => {
    const cells = design.algorithms.map((_, column) => {
      const first = (row * design.algorithms.length + column) * design.runs;
      return Array.from({ length: design.runs }, (_, run) => first + run).filter((number) => log.has(number));
    });
    const needsPool = problem.module && !design.indicators.every((indicator) => canScore(indicator, problem));
    const pooled = needsPool ? poolFronts(problem, cells.flat(), log) : [];
    const front = pooled.length > 0 ? thin(pooled) : undefined;
    const reference = problem.reference ?? (front && referenceOfFront(pooled, problem.maximize));
    const yardstick = { front, ...problem, reference };
    return {
      problem,
      reference,
      pooledPoints: front?.length,
      cells: cells.map((numbers) => gatherCell(design, numbers, log, yardstick)),
    };
  });
}
