import { dirname, resolve } from 'node:path';
import * as v from 'valibot';
import { messageOf } from '../input/errors.js';
import { callable, check, flag, options as optionsOf, text } from '../input/schema.js';
import { countRuns, jobAt, nameOf } from './design.js';
import { withFolder } from './folder.js';
import { checkPlan, type Plan } from './plan.js';
import { readPlanFile } from './plan-file.js';
import { parseAddress } from './queue/connection.js';
import type { FailedRun, StudyReport } from './report/types.js';
import { type ResolvedPlan, resolvePlan } from './resolve.js';
import type { Settle } from './run-log.js';
import { openStudyThreads, type StudyThreads } from './threads.js';

export interface StudyProgress {
  /** Runs that are stored, those of earlier calls included. */
  done: number;
  failed: number;
  total: number;
}

export interface StudyOptions {
  /** The folder for the runs and the report. */
  out: string;
  /** Threads; by default one per core. */
  workers?: number;
  /** A redis:// address: the runs are left to `pareto-swarm worker` processes. */
  queue?: string;
  /** Move the stored runs that no longer fit the plan or this version to `superseded/`, and do them again. */
  redo?: boolean;
  /** Called once before the first run, and after each. */
  onProgress?: (progress: StudyProgress) => void;
}

const optionsSchema = optionsOf({
  out: text,
  workers: v.optional(v.unknown()),
  queue: v.optional(text),
  redo: v.optional(flag, false),
  onProgress: v.optional(callable<(progress: StudyProgress) => void>()),
});

function runOnThreads(
  { design, modulePaths }: ResolvedPlan,
  numbers: Iterable<number>,
  settle: Settle,
  pool: StudyThreads,
): Promise<void> {
  let isOver = false;
  const work = pool.each(numbers, async (number) => {
    const job = jobAt(design, number);
    const modulePath = job.problem.module && modulePaths.get(job.problem.module.fingerprint);
    const outcome = await pool
      .run('runStudyJob', { job, modulePath })
      .catch((error) => new Error(messageOf(error)));
    if (!isOver) settle(number, outcome);
  });
  // After an error the folder is closed, and runs still in flight must not write to it.
  return work.finally(() => {
    isOver = true;
  });
}

/**
 * Runs what `out` lacks of the plan, and writes the report there. `plan` is a plan or the path of its JSON
 * file. Paths in it are relative to that file, or else to the working directory.
 */
export async function runStudy(plan: Plan | string, options: StudyOptions): Promise<StudyReport> {
  const { out, workers, queue, redo, onProgress } = check(optionsSchema, options ?? {});
  if (queue !== undefined) parseAddress(queue);
  const checked = checkPlan(typeof plan === 'string' ? readPlanFile(plan) : plan);
  const pool = openStudyThreads(workers);
  try {
    const resolved = await resolvePlan(
      checked,
      typeof plan === 'string' ? dirname(resolve(plan)) : '.',
      pool,
    );
    const { design } = resolved;
    return await withFolder(out, design, redo, async ({ log, revised }) => {
      const total = countRuns(design);
      const errors = new Map<number, string>();
      const reportProgress = (): void => onProgress?.({ done: log.count, failed: errors.size, total });
      const settle: Settle = (number, outcome) => {
        if (outcome instanceof Error) errors.set(number, outcome.message);
        else log.append(number, outcome);
        reportProgress();
      };
      const missing: number[] = [];
      for (let number = 0; number < total; number++) {
        if (log.has(number)) continue;
        const refusal = revised.reasonToRefuse(jobAt(design, number));
        if (refusal) errors.set(number, refusal);
        else missing.push(number);
      }
      reportProgress();
      if (queue === undefined) {
        await runOnThreads(resolved, missing, settle, pool);
      } else if (missing.length > 0) {
        const { runOnQueue } = await import('./queue/submit.js');
        await runOnQueue(design, missing.values(), settle, { url: queue, folder: resolve(out) });
      }
      const failed = [...errors]
        .sort(([a], [b]) => a - b)
        .map(([number, error]): FailedRun => ({ ...nameOf(jobAt(design, number)), error }));
      const { writeReport } = await import('./report/write.js');
      return writeReport(out, checked, design, log, failed, revised.notes);
    });
  } finally {
    await pool.close();
  }
}
