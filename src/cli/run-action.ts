import { Console } from 'node:console';
import { endGroups } from '../host/children.js';
import { throwUnclaimed } from '../host/guard.js';
import { Interrupts } from '../host/interrupts.js';
import { isModulePath, isProblemFile } from '../host/modules.js';
import { writeDurably } from '../host/write.js';
import { createProblem } from '../problems/index.js';
import type { Salvage } from '../run/evaluation-error.js';
import { optimizeAsyncWith, type Result } from '../run/index.js';
import { type Progress, say, startProgress } from './progress.js';
import { checkDestinations, plotText, resultText, writeOrRescue } from './run-files.js';
import type { RunFlags } from './run-flags.js';
import { evaluatingOf, type OpenProblem, openProblem, searchOptionsOf } from './run-options.js';
import { Records } from './run-records.js';
import { summarise } from './run-summary.js';

const EXIT_FAILURE = 1;
const EXIT_INTERRUPTED = 130;

const warned = new Set<string>();

function warn(text: string): void {
  if (!warned.has(text)) say(`warning: ${text}`);
  warned.add(text);
}

function reportFailures(failures: (string | undefined)[]): void {
  for (const failure of failures.filter(Boolean)) {
    say(`error: ${failure}`);
    process.exitCode = EXIT_FAILURE;
  }
}

/** Writes and prints the result. A destination that fails does not keep it from the others. */
async function deliver(result: Result, flags: RunFlags, problem: OpenProblem): Promise<void> {
  const { out, plot, json, reference } = flags;
  const benchmark = problem.benchmark && createProblem(problem.benchmark);
  const write = (path: string, text: string): void =>
    reportFailures([
      writeOrRescue(
        path,
        () => text,
        () => writeDurably(path, text),
      ),
    ]);
  if (out !== undefined) write(out, resultText(out, result));
  process.stdout.write(
    `${json ? JSON.stringify(result) : summarise(result, problem.title, benchmark, reference)}\n`,
  );
  if (plot !== undefined) write(plot, await plotText(result, problem.title, benchmark));
}

async function search(flags: RunFlags, problem: OpenProblem, interrupts: Interrupts): Promise<Result> {
  const options = await searchOptionsOf(flags, problem, warn);
  const records = new Records(flags, problem, warn);
  const [recording, hooks] = records.connect(options.algorithm);
  if (recording.resume !== undefined) say(`Resuming from ${flags.checkpoint}.`);
  let progress: Progress | undefined;
  let done = 0;
  const { close, ...evaluating } = await evaluatingOf(flags, problem, interrupts, (rows) => {
    done += rows;
    progress?.update(done);
  });
  try {
    return await optimizeAsyncWith(
      { ...options, ...recording, ...evaluating, signal: interrupts.signal },
      {
        ...hooks,
        onWarning: warn,
        onStep(step) {
          if (!progress) interrupts.begin();
          records.step(step);
          done = step.evaluations;
          progress ??= startProgress('evaluations', step.budget, done);
          progress.update(done);
        },
      },
    );
  } catch (error) {
    const { checkpoint, result } = error as Partial<Salvage>;
    const path = checkpoint && (result?.evaluations || flags.checkpoint) && records.salvage(checkpoint);
    if (path && result?.evaluations) {
      (error as Error).message +=
        `\nThe first ${result.evaluations} evaluations are saved; go on with --checkpoint ${path}`;
    }
    throw error;
  } finally {
    progress?.stop();
    records.close();
    reportFailures(records.failures);
    await Promise.all([close?.(), endGroups()]);
  }
}

export async function run(flags: RunFlags): Promise<void> {
  checkDestinations(flags);
  // What a module logs must not spoil the JSON.
  if (flags.json) globalThis.console = new Console(process.stderr);
  const interrupts = new Interrupts();
  const isEvaluatedHere =
    isModulePath(flags.problem) && !isProblemFile(flags.problem) && flags.workers === undefined;
  if (isEvaluatedHere) await interrupts.listenWhileBusy();
  const problem = await openProblem(flags);
  const result = await search(flags, problem, interrupts);
  if (!interrupts.failure || result.evaluations > 0) await deliver(result, flags, problem);
  if (interrupts.failure) throw interrupts.failure;
  if (result.stoppedBy === 'signal') {
    process.exitCode ||= EXIT_INTERRUPTED;
    return;
  }
  if (result.f.length === 0)
    throw new Error(`none of the ${result.evaluations} evaluations gave finite values`);
  if (flags.onError !== 'count') throwUnclaimed();
}
