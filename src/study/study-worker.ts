// What a thread of the pool can be asked to do. Built to dist/node/study-worker.js.
import { Console } from 'node:console';
import { fingerprintModule } from '../host/fingerprint.js';
import { loadProblem } from '../host/modules.js';
import { InputError } from '../input/errors.js';
import { resolveProblem } from '../run/problem.js';
import type { StudyJob } from './design.js';
import { type AlgorithmSpec, type Benchmark, type OwnProblem, runBenchmarkJob, runOwnJob } from './job.js';
import { formatRecord } from './record.js';

// Stdout belongs to the report, whatever a user's module logs.
globalThis.console = new Console(process.stderr);

const loaded = new Map<string, OwnProblem>();

async function loadUnchanged(path: string, fingerprint: string): Promise<OwnProblem> {
  let problem = loaded.get(fingerprint);
  if (problem === undefined) {
    if (fingerprintModule(path) !== fingerprint) throw new InputError(`${path} was edited while in use`);
    problem = await loadProblem(path);
    loaded.set(fingerprint, problem);
  }
  return problem;
}

/** The problem without its functions. Users' code never runs on the main thread, whose imports go stale. */
export async function describeModule(input: { path: string; fingerprint: string }): Promise<object> {
  const problem = await loadUnchanged(input.path, input.fingerprint);
  const { description, source } = resolveProblem(problem);
  if (source && !source.evaluate && !source.evaluateBatch) {
    throw new InputError('problem needs an evaluate or an evaluateBatch function');
  }
  return description;
}

/** The run's line of runs.jsonl, written here to spare the main thread. */
export async function runStudyJob({
  job,
  modulePath,
}: {
  job: StudyJob;
  modulePath?: string;
}): Promise<string> {
  const { label, benchmark, module, objectiveNames, ...settings } = job.problem;
  const run = { ...job, ...settings, algorithm: job.algorithm.options as AlgorithmSpec };
  if (module === undefined) return formatRecord(job, runBenchmarkJob(benchmark as Benchmark, run));
  const problem = await loadUnchanged(String(modulePath), module.fingerprint);
  return formatRecord(job, await runOwnJob(problem, run));
}
