import { resolve } from 'node:path';
import type { AsyncUserProblem } from '../problems/user-problem.js';
import type * as tasks from './evaluation-worker.js';
import { ThreadPool } from './threads.js';

export interface ThreadedProblem {
  problem: AsyncUserProblem;
  /** Evaluations to keep in flight so that no thread waits. */
  concurrency: number;
  close(): Promise<void>;
}

/** The problem of the module at `path`, with its evaluations spread over threads. */
export function spreadOverThreads(
  problem: AsyncUserProblem,
  path: string,
  threads: number,
  perThread: number,
): ThreadedProblem {
  const pool = new ThreadPool<typeof tasks>('evaluation-worker', threads, {
    overlap: perThread,
    query: { path: resolve(path) },
  });

  async function evaluateBatch(
    x: Float64Array,
    f: Float64Array,
    g: Float64Array,
    rows: number,
  ): Promise<void> {
    const share = Math.ceil(rows / threads);
    const parts = Array.from({ length: Math.ceil(rows / share) }, async (_, part) => {
      const start = part * share;
      const end = Math.min(rows, start + share);
      const cut = (values: Float64Array): Float64Array =>
        values.slice(start * (values.length / rows), end * (values.length / rows));
      const task = { x: cut(x), f: cut(f), g: cut(g), rows: end - start };
      const done = await pool.run('evaluateBatch', task);
      f.set(done.f, start * (f.length / rows));
      g.set(done.g, start * (g.length / rows));
    });
    await Promise.all(parts);
  }

  return {
    problem: {
      ...problem,
      ...(problem.evaluate && { evaluate: (x: number[]) => pool.run('evaluate', x) as Promise<number[]> }),
      ...(problem.evaluateBatch && { evaluateBatch }),
    },
    concurrency: threads * perThread + 1,
    close: () => pool.close(),
  };
}
