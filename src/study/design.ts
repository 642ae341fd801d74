// The design of a study: everything in its plan that decides a stored result, with nothing left open.
import { isDeepStrictEqual } from 'node:util';
import type { Indicator } from '../analysis/comparison.js';
import type { Yardstick } from '../analysis/scoring.js';
import { show } from '../input/errors.js';
import type { AlgorithmSpec, Benchmark } from './job.js';

/** A user's module is known by its content, so a job never carries a path or code. */
export interface ModuleIdentity {
  name: string;
  fingerprint: string;
}

export interface DesignProblem extends Yardstick {
  label: string;
  benchmark?: Benchmark;
  module?: ModuleIdentity;
  evaluations: number;
  objectiveNames: string[];
  onError?: 'throw' | 'count';
}

export interface DesignAlgorithm {
  label: string;
  options: AlgorithmSpec;
}

export interface Design {
  problems: DesignProblem[];
  algorithms: DesignAlgorithm[];
  indicators: Indicator[];
  firstSeed: number;
  runs: number;
}

/** One run of a study, as plain data for a thread or another machine. */
export interface StudyJob {
  problem: DesignProblem;
  algorithm: DesignAlgorithm;
  seed: number;
  indicators: Indicator[];
  curve: boolean;
}

/** Enough for a steady median, and few enough that curves cost a large study nothing. */
const RUNS_WITH_CURVES = 11;

export function countRuns({ problems, algorithms, runs }: Design): number {
  return problems.length * algorithms.length * runs;
}

/** Runs are numbered by problem, then algorithm, then seed. */
export function jobAt(
  { problems, algorithms, indicators, firstSeed, runs }: Design,
  number: number,
): StudyJob {
  const cell = Math.floor(number / runs);
  return {
    problem: problems[Math.floor(cell / algorithms.length)],
    algorithm: algorithms[cell % algorithms.length],
    seed: firstSeed + (number % runs),
    indicators,
    curve: number % runs < RUNS_WITH_CURVES,
  };
}

/** The inverse of `jobAt`, or -1 for a run that is not in the design. */
export function numberOf(design: Design, run: { problem: string; algorithm: string; seed: number }): number {
  const problem = design.problems.findIndex(({ label }) => label === run.problem);
  const algorithm = design.algorithms.findIndex(({ label }) => label === run.algorithm);
  const repeat = run.seed - design.firstSeed;
  if (problem < 0 || algorithm < 0 || !(Number.isInteger(repeat) && repeat >= 0 && repeat < design.runs))
    return -1;
  return (problem * design.algorithms.length + algorithm) * design.runs + repeat;
}

function describeDifference(before: unknown, after: unknown, path: string): string | undefined {
  if (isDeepStrictEqual(before, after)) return undefined;
  if (path.endsWith('.module') && before && after)
    return `${path}, or a file that it imports, has been edited`;
  if (![before, after].every((value) => value?.constructor === Object)) {
    const [was, is] = [before, after].map((value) => (value === undefined ? 'not set' : show(value)));
    return `${path} was ${was} and is now ${is}`;
  }
  const [old, current] = [before, after] as Record<string, unknown>[];
  const isWrapper = (key: string): boolean => key === 'options' || key === 'benchmark';
  return Object.keys({ ...old, ...current })
    .map((key) => describeDifference(old[key], current[key], isWrapper(key) ? path : `${path}.${key}`))
    .find(Boolean);
}

/** Why the runs of `stored` are not runs of `design`, if so. A study may only grow. */
export function findConflict(stored: Design, design: Design): string | undefined {
  for (const field of ['problems', 'algorithms'] as const) {
    for (const before of stored[field]) {
      const index = design[field].findIndex(({ label }) => label === before.label);
      if (index < 0) return `${field} no longer holds ${show(before.label)}`;
      const difference = describeDifference(before, design[field][index], `${field}[${index}]`);
      if (difference) return difference;
    }
  }
  return (
    describeDifference(stored.indicators, design.indicators, 'indicators') ??
    describeDifference(stored.firstSeed, design.firstSeed, 'firstSeed') ??
    describeDifference(stored.runs, Math.min(stored.runs, design.runs), 'runs')
  );
}
