// The worker's side of the queue. Runs go to threads, which leaves this one free to renew the jobs' locks.
import { resolve } from 'node:path';
import { fingerprintModule } from '../../host/fingerprint.js';
import { InputError, messageOf } from '../../input/errors.js';
import { openStudyThreads, type StudyThreads } from '../threads.js';
import { acceptJob } from './accept.js';
import { connect, QUEUE_NAME } from './connection.js';

export interface ServeOptions {
  url: string;
  modules: string[];
  workers?: number;
  log(message: string): void;
}

/** The job of a dead worker goes to another once its lock has run out, three times at most. */
const RECOVERY = { lockDuration: 10_000, stalledInterval: 2000, maxStalledCount: 3 };
const REPEAT_WARNING_MS = 30_000;

async function openModules(modules: string[], pool: StudyThreads): Promise<Map<string, string>> {
  const modulePaths = new Map<string, string>();
  for (const module of modules) {
    try {
      const path = resolve(module);
      const fingerprint = fingerprintModule(path);
      await pool.run('describeModule', { path, fingerprint });
      modulePaths.set(fingerprint, path);
    } catch (error) {
      throw new InputError(`module ${module}: ${messageOf(error)}`, { cause: error });
    }
  }
  return modulePaths;
}

async function serveOn(
  pool: StudyThreads,
  { url, modules, log }: ServeOptions,
): Promise<() => Promise<void>> {
  const modulePaths = await openModules(modules, pool);
  const { bullmq, redis, address, describe } = await connect(url);

  async function run({ data }: { data: unknown }): Promise<string> {
    const task = acceptJob(data, modulePaths);
    log(`running ${task.job.algorithm.label} on ${task.job.problem.label}, seed ${task.job.seed}`);
    return pool.run('runStudyJob', task);
  }

  const worker = new bullmq.Worker(QUEUE_NAME, run, {
    connection: redis,
    concurrency: pool.size,
    ...RECOVERY,
  });
  let lastWarning = 0;
  worker.on('failed', (_, error) => log(`failed: ${describe(error)}`));
  worker.on('error', (error) => {
    if (Date.now() - lastWarning < REPEAT_WARNING_MS) return;
    lastWarning = Date.now();
    log(`trouble with Redis at ${address}, trying on: ${describe(error)}`);
  });
  log(`taking jobs from ${address}, ${pool.size} at a time`);
  return async () => {
    // Without Redis the runs in hand could not be handed in, so they are not waited for.
    await worker.close(redis.status !== 'ready');
    redis.disconnect();
    await pool.close();
  };
}

/** Takes jobs until the function it gives is called. That lets the runs in hand finish. */
export async function serveQueue(options: ServeOptions): Promise<() => Promise<void>> {
  const pool = openStudyThreads(options.workers);
  try {
    return await serveOn(pool, options);
  } catch (error) {
    await pool.close();
    throw error;
  }
}
