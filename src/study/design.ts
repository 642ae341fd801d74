// The design of a study: everything in its plan that decides a stored result, with nothing left open.
import type { Indicator } from '../analysis/comparison.js';
import type { Yardstick } from '../analysis/scoring.js';
import type { BenchmarkSpec } from '../problems/index.js';

/** A user's module is known by its content, so a job never carries a path or code. */
export interface ModuleIdentity {
  name: string;
  fingerprint: string;
}

export interface DesignProblem extends Yardstick {
  label: string;
  benchmark?: BenchmarkSpec;
  module?: ModuleIdentity;
  evaluations: number;
  objectiveNames: string[];
  onError?: 'throw' | 'count';
}

export interface DesignAlgorithm {
  label: string;
  options: { name: string };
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

export interface RunName {
  problem: string;
  algorithm: string;
  seed: number;
}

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

export function nameOf({ problem, algorithm, seed }: StudyJob): RunName {
  return { problem: problem.label, algorithm: algorithm.label, seed };
}

/** The inverse of `jobAt`, or -1 for a run that is not in the design. */
export function numberOf(design: Design, run: RunName): number {
  const problem = design.problems.findIndex(({ label }) => label === run.problem);
  const algorithm = design.algorithms.findIndex(({ label }) => label === run.algorithm);
  const repeat = run.seed - design.firstSeed;
  if (problem < 0 || algorithm < 0 || !(Number.isInteger(repeat) && repeat >= 0 && repeat < design.runs))
    return -1;
  return (problem * design.algorithms.length + algorithm) * design.runs + repeat;
}
