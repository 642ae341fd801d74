// One run and its scores. It needs nothing from Node, so the lab's workers use it too.

import type { Indicator } from '../analysis/comparison.js';
import { canScore, defaultSamples, feasiblePoints, score, type Yardstick } from '../analysis/scoring.js';
import { type BenchmarkSpec, createProblem, type ProblemName } from '../problems/index.js';
import { referenceBeyond, referenceFrontSize } from '../problems/yardsticks.js';
import { optimize, optimizeAsync } from '../run/index.js';
import type { CommonOptions, OptimizeAsyncOptions, Result } from '../run/types.js';

export type Benchmark = ProblemName | BenchmarkSpec;
export type AlgorithmSpec = NonNullable<CommonOptions['algorithm']>;
export type OwnProblem = OptimizeAsyncOptions['problem'];

export interface Job extends Yardstick {
  algorithm: AlgorithmSpec;
  evaluations: number;
  seed: number;
  indicators: Indicator[];
  onError?: CommonOptions['onError'];
  /** Whether to follow the first indicator over the run. */
  curve?: boolean;
}

export interface ScoredRun {
  result: Result;
  /** Lacks the indicators for which the job has no reference point or front. */
  indicators: Partial<Record<Indicator, number>>;
  /** Pairs of evaluations and value, the last of them the result's. */
  curve?: number[][];
}

const CURVE_POINTS = 20;
/** A curve takes many hypervolumes and is only drawn, so it is estimated sooner and more coarsely. */
export const MAX_EXACT_CURVE_OBJECTIVES = 5;
const CURVE_SAMPLES = 20_000;

let latest: { key: string; yardstick: Yardstick } | undefined;

/** Jobs come problem by problem, so remembering one front spares all but the first its making. */
export function benchmarkYardstick(benchmark: Benchmark): Yardstick {
  const key = JSON.stringify(benchmark);
  if (latest?.key !== key) {
    const problem = createProblem(benchmark);
    const yardstick = {
      reference: referenceBeyond(problem.ideal, problem.nadir),
      front: problem.front(referenceFrontSize(problem.objectives)),
      hypervolumeSamples: defaultSamples(problem.objectives),
    };
    latest = { key, yardstick };
  }
  return latest.yardstick;
}

function followIndicator(job: Job, curve: number[][]): CommonOptions['onGeneration'] {
  const isDear = (job.reference?.length ?? 0) > MAX_EXACT_CURVE_OBJECTIVES;
  const yardstick = isDear ? { ...job, hypervolumeSamples: CURVE_SAMPLES } : job;
  const interval = job.evaluations / CURVE_POINTS;
  let due = 0;
  return (state) => {
    if (state.evaluations < due || state.evaluations >= job.evaluations) return;
    due = (Math.floor(state.evaluations / interval) + 1) * interval;
    curve.push([state.evaluations, score(job.indicators[0], feasiblePoints(state), yardstick, job.seed)]);
  };
}

function prepare(job: Job): [CommonOptions, finish: (result: Result) => ScoredRun] {
  const { algorithm, evaluations, seed, onError } = job;
  const curve: number[][] | undefined = job.curve && canScore(job.indicators[0], job) ? [] : undefined;
  const finish = (result: Result): ScoredRun => {
    const scores = job.indicators
      .filter((indicator) => canScore(indicator, job))
      .map((indicator) => [indicator, score(indicator, feasiblePoints(result), job, seed)] as const);
    curve?.push([result.evaluations, scores[0][1]]);
    return { result, indicators: Object.fromEntries(scores), curve };
  };
  return [
    { algorithm, evaluations, seed, onError, onGeneration: curve && followIndicator(job, curve) },
    finish,
  ];
}

/** What the job leaves out of its yardstick comes from the problem's true front. */
export function runBenchmarkJob(problem: Benchmark, job: Job): ScoredRun {
  const [options, finish] = prepare({ ...benchmarkYardstick(problem), ...job });
  return finish(optimize({ ...options, problem }));
}

/** The problem's `evaluate` may return a promise. */
export async function runOwnJob(problem: OwnProblem, job: Job): Promise<ScoredRun> {
  const [options, finish] = prepare(job);
  return finish(await optimizeAsync({ ...options, problem }));
}
