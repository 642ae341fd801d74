// From a checked plan to a design: opens its modules and files, and tries each algorithm on each problem.

import { basename, resolve } from 'node:path';
import { defaultSamples, referenceOfFront } from '../analysis/scoring.js';
import { parsePoints } from '../files/index.js';
import { fingerprintModule } from '../host/fingerprint.js';
import { InputError, messageOf } from '../input/errors.js';
import { resolveBenchmark } from '../problems/catalogue.js';
import { createProblem } from '../problems/index.js';
import { referenceBeyond } from '../problems/yardsticks.js';
import { resolveRun } from '../run/options.js';
import type { Design, DesignAlgorithm, DesignProblem } from './design.js';
import type { Benchmark } from './job.js';
import type { CheckedPlan } from './plan.js';
import { readUsersFile } from './plan-file.js';
import type { StudyThreads } from './threads.js';

type Entry = CheckedPlan['problems'][number];
type Source = Pick<DesignProblem, 'benchmark' | 'module'> & { description: object };

export interface ResolvedPlan {
  design: Design;
  /** By fingerprint. */
  modulePaths: Map<string, string>;
}

async function atField<T>(field: string, action: () => T): Promise<Awaited<T>> {
  try {
    return await action();
  } catch (error) {
    throw new InputError(`${field}: ${messageOf(error)}`, { cause: error });
  }
}

function readFront(path: string): number[][] {
  const { sets } = parsePoints(readUsersFile(path));
  if (sets.length !== 1)
    throw new InputError(`the file must hold one set of points; it holds ${sets.length}`);
  return sets[0];
}

function checkPairs(
  source: Source,
  entry: Entry,
  path: string,
  algorithms: DesignAlgorithm[],
): ReturnType<typeof resolveRun> {
  const runs = algorithms.map(({ options }, index) => {
    try {
      return resolveRun({ problem: source.description, algorithm: options, evaluations: entry.evaluations });
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      const field = `algorithms[${index}]`;
      if (!/^algorithm\b/.test(error.message)) throw new InputError(`${error.message} (${field} on ${path})`);
      throw new InputError(`${error.message.replace(/^algorithm/, field)} (on ${path}, ${entry.label})`);
    }
  });
  return runs[0];
}

function checkWidth(field: string, values: number[] | undefined, objectives: number): void {
  if (values && values.length !== objectives) {
    throw new InputError(
      `${field} must have one value per objective, ${objectives}; it has ${values.length}`,
    );
  }
}

function defaultReference(
  benchmark: Benchmark | undefined,
  front: number[][] | undefined,
  maximize: boolean[],
): number[] | undefined {
  if (benchmark === undefined) return front && referenceOfFront(front, maximize);
  const { ideal, nadir } = createProblem(benchmark);
  return referenceBeyond(ideal, nadir);
}

/** Paths in the plan are relative to `directory`. */
export async function resolvePlan(
  plan: CheckedPlan,
  directory: string,
  pool: StudyThreads,
): Promise<ResolvedPlan> {
  const modulePaths = new Map<string, string>();
  const algorithms = plan.algorithms.map(({ label, ...options }) => ({
    label,
    options: options,
  }));

  async function openModule(path: string): Promise<Source> {
    const fingerprint = fingerprintModule(path);
    modulePaths.set(fingerprint, path);
    const description = await pool.run('describeModule', { path, fingerprint });
    return { module: { name: basename(path), fingerprint }, description };
  }

  function openBenchmark({ name, objectives, variables, position }: Entry, path: string): Source {
    const { spec } = resolveBenchmark({ name, objectives, variables, position }, path);
    return { benchmark: spec, description: spec };
  }

  const problems: DesignProblem[] = [];
  for (const [index, entry] of plan.problems.entries()) {
    const path = `problems[${index}]`;
    const { module, front: given } = entry;
    const source = module
      ? await atField(`${path}.module`, () => openModule(resolve(directory, module)))
      : openBenchmark(entry, path);
    const { objectives, objectiveNames, maximize } = checkPairs(source, entry, path, algorithms).problem;
    const front =
      typeof given === 'string'
        ? await atField(`${path}.front, ${given}`, () => readFront(resolve(directory, given)))
        : given;
    checkWidth(`${path}.reference`, entry.reference, objectives);
    for (const [row, point] of front?.entries() ?? []) checkWidth(`${path}.front[${row}]`, point, objectives);
    problems.push({
      label: entry.label,
      benchmark: source.benchmark,
      module: source.module,
      evaluations: entry.evaluations,
      onError: entry.onError,
      objectiveNames,
      maximize,
      reference: entry.reference ?? defaultReference(source.benchmark, front, maximize),
      hypervolumeSamples: plan.hypervolumeSamples ?? defaultSamples(objectives),
      front,
    });
  }
  const { indicators, firstSeed, runs } = plan;
  // Through JSON, so that it equals its stored copy and what a queue delivers.
  return {
    design: JSON.parse(JSON.stringify({ problems, algorithms, indicators, firstSeed, runs })),
    modulePaths,
  };
}
