// Turns options, and the checkpoint that they resume, into what a driver runs.
import { InputError, show } from '../input/errors.js';
import type { Checkpoint } from './checkpoint.js';
import type { RunSpec } from './driver.js';
import { resolveInitial, resolveRun } from './options.js';
import type { OptimizeAsyncOptions, ResolvedOptions } from './types.js';

type Options = Partial<OptimizeAsyncOptions>;

function specOf(options: { [Key in keyof ResolvedOptions]?: unknown } & Pick<Options, 'seed'>): RunSpec {
  const setup = resolveRun(options);
  const seed = options.seed ?? Math.floor(Math.random() * 2 ** 32);
  return {
    ...setup,
    seed,
    initial: options.initial === undefined ? undefined : resolveInitial(options.initial, setup),
  };
}

export function describeSpec({ problem, algorithm, evaluations, seed, initial }: RunSpec): ResolvedOptions {
  return JSON.parse(JSON.stringify({ problem: problem.description, algorithm, evaluations, seed, initial }));
}

/** Throws at the first value that differs. */
export function checkSame(given: unknown, stored: unknown, path: string): void {
  const isObject = (value: unknown): value is Record<string, unknown> =>
    typeof value === 'object' && value !== null;
  if (isObject(given) && isObject(stored)) {
    for (const key of new Set([...Object.keys(given), ...Object.keys(stored)])) {
      checkSame(given[key], stored[key], Array.isArray(given) ? `${path}[${key}]` : `${path}.${key}`);
    }
  } else if (given !== stored) {
    throw new InputError(`${path} must be ${show(stored)}, as in the checkpoint; received ${show(given)}`);
  }
}

/** What is left out comes from the checkpoint. What is given must agree with it, except for a larger budget. */
function resumedSpec(options: Options, stored: ResolvedOptions): RunSpec {
  const original = specOf(stored);
  const {
    problem = stored.problem,
    algorithm = stored.algorithm,
    evaluations = stored.evaluations,
  } = options;
  if (typeof evaluations === 'number' && evaluations < stored.evaluations) {
    throw new InputError(
      `evaluations must be at least ${stored.evaluations}, the budget in the checkpoint; received ${evaluations}`,
    );
  }
  const setup = resolveRun({ problem, algorithm, evaluations });
  checkSame(setup.problem.description, original.problem.description, 'problem');
  checkSame(setup.algorithm, original.algorithm, 'algorithm');
  checkSame(String(options.seed ?? stored.seed), String(stored.seed), 'seed');
  if (options.initial !== undefined)
    checkSame(resolveInitial(options.initial, setup), original.initial, 'initial');
  return { ...original, ...setup };
}

export function specFor(options: Options, checkpoint: Checkpoint | undefined): RunSpec {
  return checkpoint ? resumedSpec(options, checkpoint.options) : specOf(options);
}
