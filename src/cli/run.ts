import { existsSync, readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { type Command, InvalidArgumentError } from 'commander';
import { isModulePath, loadProblemModule } from '../host/modules.js';
import { spreadOverThreads } from '../host/threaded-problem.js';
import { writeDurably } from '../host/write.js';
import { InputError } from '../input/errors.js';
import { check, finite, integer } from '../input/schema.js';
import type { Backend } from '../kernels/workspace.js';
import { createProblem } from '../problems/index.js';
import { ALGORITHM_NAMES, type OptimizeAsyncOptions, optimizeAsync, type Result } from '../run/index.js';
import { resolveProblem } from '../run/problem.js';
import { parseNumber, parseNumberList, parseSeed } from './arguments.js';
import { type Progress, startProgress } from './progress.js';
import { checkDestinations, type Destinations, rescue, writePlot, writeResult } from './run-files.js';
import { summarise } from './run-summary.js';

const EXIT_INTERRUPTED = 130;
const MAX_WORKERS = 1024;

const EXAMPLES = `
Examples:
  pareto-swarm run --problem zdt1 --plot front.svg
  pareto-swarm run --problem dtlz2 --objectives 5 --algorithm nmpso --evaluations 100000 --seed 1 --json
  pareto-swarm run --problem wfg4 --algorithm cmpso --option mutation=false --out front.csv
  pareto-swarm run --problem ./my-problem.mjs --evaluations 5000 --workers 4 --checkpoint run.json`;

interface RunFlags extends Destinations {
  problem: string;
  objectives?: number;
  variables?: number;
  position?: number;
  algorithm?: string;
  population?: number;
  archive?: number;
  option?: Record<string, unknown>;
  evaluations?: number;
  seed?: number | string;
  backend?: Backend;
  timeLimit?: number;
  workers?: number;
  concurrency?: number;
  onError?: 'throw' | 'count';
  reference?: number[];
  json?: boolean;
}

type GivenProblem = OptimizeAsyncOptions['problem'];

function parseOption(text: string, earlier: Record<string, unknown> = {}): Record<string, unknown> {
  const [, key, value] = text.match(/^(\w+)=(.+)$/) ?? [];
  if (key === undefined) throw new InvalidArgumentError('Write it as key=value.');
  try {
    return { ...earlier, [key]: JSON.parse(value) };
  } catch {
    return {
      ...earlier,
      [key]: value.trim() !== '' && Number.isFinite(Number(value)) ? Number(value) : value,
    };
  }
}

function withoutUndefined(fields: Record<string, unknown>): Record<string, unknown> {
  return Object.fromEntries(Object.entries(fields).filter(([, value]) => value !== undefined));
}

async function problemOf(flags: RunFlags): Promise<GivenProblem> {
  const { problem: name, objectives, variables, position, workers } = flags;
  const sizes = withoutUndefined({ objectives, variables, position });
  if (!isModulePath(name)) {
    if (workers !== undefined)
      throw new InputError('--workers is for a problem module; a benchmark is faster on one thread');
    return { name, ...sizes } as GivenProblem;
  }
  const [size] = Object.keys(sizes);
  if (size) throw new InputError(`--${size} is for benchmarks; ${name} states its own sizes`);
  return loadProblemModule(name);
}

function optionsOf(flags: RunFlags, problem: GivenProblem): OptimizeAsyncOptions {
  const { algorithm: name, population, archive, checkpoint, timeLimit } = flags;
  const algorithm = { ...withoutUndefined({ name, population, archive }), ...flags.option };
  const resume =
    checkpoint !== undefined && existsSync(checkpoint) ? readFileSync(checkpoint, 'utf8') : undefined;
  if (resume === '') throw new InputError(`the checkpoint ${checkpoint} is empty; delete it to start afresh`);
  if (resume !== undefined) console.error(`Resuming from ${checkpoint}.`);
  return {
    problem,
    algorithm:
      Object.keys(algorithm).length > 0 ? (algorithm as OptimizeAsyncOptions['algorithm']) : undefined,
    evaluations: flags.evaluations,
    seed: flags.seed,
    backend: flags.backend,
    timeLimitMs: timeLimit === undefined ? undefined : 1000 * check(finite(0), timeLimit, '--time-limit'),
    concurrency: flags.concurrency,
    onError: flags.onError,
    resume,
    onCheckpoint: checkpoint === undefined ? undefined : (text) => writeDurably(checkpoint, text),
  };
}

/** Runs with a progress bar. The first Ctrl-C stops the run and keeps its result; a second ends the process. */
async function runAttended(options: OptimizeAsyncOptions): Promise<Result> {
  const controller = new AbortController();
  const abort = (): void => controller.abort();
  let progress: Progress | undefined;
  const onGeneration: OptimizeAsyncOptions['onGeneration'] = ({ evaluations, budget }) => {
    progress ??= startProgress('evaluations', budget, evaluations);
    progress.update(evaluations);
  };
  process.once('SIGINT', abort).once('SIGTERM', abort);
  try {
    return await optimizeAsync({
      ...options,
      signal: controller.signal,
      ...(process.stderr.isTTY && { onGeneration }),
    });
  } finally {
    progress?.stop();
    process.off('SIGINT', abort).off('SIGTERM', abort);
  }
}

async function run(flags: RunFlags): Promise<void> {
  checkDestinations(flags);
  const problem = await problemOf(flags);
  const { benchmark: spec, source, objectives } = resolveProblem(problem);
  if (flags.reference && flags.reference.length !== objectives) {
    throw new InputError(
      `--reference must have ${objectives} values, one per objective; received ${flags.reference.length}`,
    );
  }
  const options = optionsOf(flags, problem);
  const threads =
    source && flags.workers !== undefined
      ? spreadOverThreads(
          source,
          flags.problem,
          check(integer(1, MAX_WORKERS), flags.workers, '--workers'),
          check(integer(1), flags.concurrency ?? 1, '--concurrency'),
        )
      : undefined;
  const result = await runAttended({
    ...options,
    ...(threads && { problem: threads.problem, concurrency: threads.concurrency }),
  })
    .catch((error) => {
      rescue(error, flags);
      throw error;
    })
    .finally(() => threads?.close());

  const benchmark = spec && createProblem(spec);
  const name = spec?.name ?? source?.name ?? basename(flags.problem);
  if (flags.out !== undefined) writeResult(flags.out, result);
  console.log(flags.json ? JSON.stringify(result) : summarise(result, name, benchmark, flags.reference));
  if (flags.plot !== undefined) await writePlot(flags.plot, result, name, benchmark);
  if (result.stoppedBy === 'signal') process.exitCode = EXIT_INTERRUPTED;
  else if (result.f.length === 0)
    throw new Error(`none of the ${result.evaluations} evaluations gave finite values`);
}

export function addRunCommand(program: Command): void {
  program
    .command('run')
    .description('optimise a benchmark, or your own problem from a module')
    .requiredOption('--problem <name|file>', 'a benchmark such as zdt1, dtlz2, wfg4 or uf1, or a module')
    .option('--objectives <count>', "a benchmark's objectives", parseNumber)
    .option('--variables <count>', "a benchmark's variables", parseNumber)
    .option('--position <count>', "a WFG problem's position variables (k)", parseNumber)
    .option('--algorithm <name>', `${ALGORITHM_NAMES.join(', ')} (default: by objectives)`)
    .option('--population <count>', 'particles or individuals in all', parseNumber)
    .option('--archive <count>', "the archive's capacity", parseNumber)
    .option('--option <key=value>', 'another option of the algorithm; may be repeated', parseOption)
    .option('--evaluations <count>', 'the budget', parseNumber)
    .option('--seed <seed>', 'a number or a word (default: drawn, and reported)', parseSeed)
    .option('--backend <name>', 'wasm or js (default: wasm where it can run)')
    .option('--time-limit <seconds>', 'stop early with the best so far', parseNumber)
    .option('--workers <count>', "threads for a module's evaluations", parseNumber)
    .option('--concurrency <count>', 'asynchronous evaluations in flight on each thread', parseNumber)
    .option('--on-error <action>', 'when evaluate throws: throw (default), or count it as failed')
    .option('--checkpoint <file>', 'save here after every batch, and resume from it if it exists')
    .option('--reference <values>', "the reference point of the summary's hypervolume", parseNumberList)
    .option('--out <file>', 'write the result as .json, or its solutions as .csv')
    .option('--plot <file>', 'draw the front as .svg')
    .option('--json', 'print the result object instead of a summary')
    .addHelpText('after', EXAMPLES)
    .action(run);
}
