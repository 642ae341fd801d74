// Checks a run's options, once, and fills in the defaults.
import * as v from 'valibot';
import { type AlgorithmSettings, definitionOf, resolveAlgorithm } from '../algorithms/catalogue.js';
import { isRow } from '../indicators/points.js';
import { InputError, show } from '../input/errors.js';
import { LIMITS } from '../input/limits.js';
import {
  backendOption,
  callable,
  check,
  finite,
  integer,
  oneOf,
  options,
  satisfying,
  seedValue,
  text,
} from '../input/schema.js';
import { type ResolvedProblem, resolveProblem } from './problem.js';
import type { OptimizeAsyncOptions, ResumeOptions } from './types.js';

const DEFAULT_BUDGET = 100_000;

export interface Setup {
  problem: ResolvedProblem;
  algorithm: AlgorithmSettings;
  evaluations: number;
}

const isSignal = (value: unknown): boolean =>
  typeof (value as AbortSignal)?.aborted === 'boolean' &&
  typeof (value as AbortSignal).addEventListener === 'function';
const checkedLater = v.optional(v.unknown());

function resumeEntries(): v.ObjectEntries {
  return {
    evaluations: checkedLater,
    backend: backendOption,
    timeLimitMs: v.optional(finite(0)),
    signal: v.optional(satisfying('an AbortSignal', isSignal)),
    onGeneration: v.optional(callable()),
    onCheckpoint: v.optional(callable()),
  };
}

export function checkResumeOptions(given: unknown): ResumeOptions {
  return check(options(resumeEntries()), given);
}

/** Checks the keys and the simple values; `resolveRun` does the rest. */
export function checkOptions(given: unknown, isAsync: boolean): Partial<OptimizeAsyncOptions> {
  if (!isAsync && (given as OptimizeAsyncOptions | undefined)?.concurrency !== undefined) {
    throw new InputError('concurrency is an option of optimizeAsync alone');
  }
  const entries = {
    ...resumeEntries(),
    problem: checkedLater,
    algorithm: checkedLater,
    seed: v.optional(seedValue),
    initial: checkedLater,
    history: checkedLater,
    onError: v.optional(oneOf(['throw', 'count'])),
    resume: v.optional(text),
    concurrency: v.optional(integer(1)),
  };
  return check(options(entries), given) as Partial<OptimizeAsyncOptions>;
}

/** The most solutions that the algorithm's archive can hold, or 0 if it has none. */
export function archiveCapacityOf({ algorithm, evaluations }: Setup): number {
  return (
    definitionOf(algorithm.name).archiveCapacity?.(algorithm, evaluations) ??
    ('archive' in algorithm ? algorithm.archive : 0)
  );
}

function checkSize(setup: Setup): void {
  const { problem, algorithm } = setup;
  const rows = algorithm.population + archiveCapacityOf(setup);
  const columns = problem.variables + problem.objectives + problem.constraints;
  if (rows * columns > LIMITS.runValues) {
    throw new InputError(
      `algorithm.population and archive (${rows} solutions) times the problem's variables, objectives and constraints (${columns}) must be at most ${LIMITS.runValues}; received ${rows * columns}`,
    );
  }
}

export function resolveRun(given: { problem?: unknown; algorithm?: unknown; evaluations?: unknown }): Setup {
  const problem = resolveProblem(given.problem);
  const { objectives, variables, benchmark } = problem;
  const algorithm = resolveAlgorithm(given.algorithm, {
    objectives,
    variables,
    constraints: problem.constraints,
    isBenchmark: benchmark !== undefined,
  });
  const defaultBudget = definitionOf(algorithm.name).defaultBudget?.(algorithm) ?? DEFAULT_BUDGET;
  const evaluations = check(v.optional(integer(1), defaultBudget), given.evaluations, 'evaluations');
  if (evaluations < algorithm.population) {
    throw new InputError(
      `evaluations must be at least ${algorithm.population}, the population of ${algorithm.name}; received ${evaluations}. Raise the budget or lower algorithm.population`,
    );
  }
  const setup = { problem, algorithm, evaluations };
  checkSize(setup);
  return setup;
}

export function resolveInitial(given: unknown, { problem, algorithm }: Setup): number[][] {
  if (!Array.isArray(given))
    throw new InputError(`initial must be an array of solutions; received ${show(given)}`);
  if (given.length > algorithm.population) {
    throw new InputError(
      `initial must have at most ${algorithm.population} solutions, the population; received ${given.length}`,
    );
  }
  const integers = new Set(problem.integers);
  return Array.from(given, (row, i) => {
    if (!isRow(row) || row.length !== problem.variables) {
      throw new InputError(
        `initial[${i}] must be an array of ${problem.variables} numbers; received ${show(row)}`,
      );
    }
    const within = (j: number): v.GenericSchema<number> =>
      (integers.has(j) ? integer : finite)(problem.lower[j], problem.upper[j]);
    return Array.from(row, (value, j) => check(within(j), value, `initial[${i}][${j}]`) + 0);
  });
}
