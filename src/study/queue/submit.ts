// The study's side of the queue. It polls for finished jobs, as events would be missed while it is down.
import { createHash } from 'node:crypto';
import { hostname } from 'node:os';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Queue } from 'bullmq';
import { VERSION } from '../../version.js';
import { type Design, jobAt, numberOf } from '../design.js';
import { parseRecord } from '../record.js';
import type { Settle } from '../run-log.js';
import { type Connection, connect, QUEUE_NAME, type QueuedJob } from './connection.js';

/** Jobs on the queue at once, which bounds the memory of Redis and of this process. */
const WINDOW = 2000;
const BATCH = 100;
const POLL_MS = 50;
/** After this long without a result the open jobs are offered again, in case Redis restarted empty. */
const OFFER_AGAIN_MS = 10_000;
/** What an abandoned study leaves behind goes after a week. */
const KEEP = { age: 7 * 24 * 60 * 60 };

class Submission {
  /** The numbers of the runs on the queue, by job id. */
  readonly open = new Map<string, number>();
  readonly #queue: Queue<QueuedJob, unknown>;

  constructor(
    readonly connection: Connection,
    readonly design: Design,
    readonly folder: string,
  ) {
    // Events repeat every result, and nothing here listens to them.
    const streams = { events: { maxLen: 10 } };
    this.#queue = new connection.bullmq.Queue(QUEUE_NAME, { connection: connection.redis, streams });
    // A request that fails says so itself.
    this.#queue.on('error', () => {});
  }

  /** A job's id follows from its folder and content, so offering it twice, or after a restart, adds nothing. */
  async offer(numbers: number[]): Promise<void> {
    for (let start = 0; start < numbers.length; start += BATCH) {
      const jobs = numbers.slice(start, start + BATCH).map((number) => {
        const data = { version: VERSION, job: jobAt(this.design, number) };
        const hash = createHash('sha256').update(JSON.stringify([hostname(), this.folder, data]));
        const jobId = `run-${hash.digest('hex').slice(0, 32)}`;
        this.open.set(jobId, number);
        return { name: 'run', data, opts: { jobId, removeOnComplete: KEEP, removeOnFail: KEEP } };
      });
      await this.connection.answer(this.#queue.addBulk(jobs));
    }
  }

  #outcomeOf(number: number, line: unknown, failure?: string): string | Error {
    if (typeof line !== 'string') return new Error(failure || 'the worker gave no result');
    const record = line.includes('\n') ? undefined : parseRecord(line);
    return record && numberOf(this.design, record) === number
      ? line
      : new Error('the worker gave a damaged result');
  }

  /** Stores finished runs before it removes their jobs. Gives how many there were. */
  async collect(settle: Settle): Promise<number> {
    const { answer } = this.connection;
    const finished = await answer(this.#queue.getRanges(['completed', 'failed'], 0, -1, true));
    const ids = finished.filter((id) => this.open.has(id)).slice(0, BATCH);
    const jobs = await answer(Promise.all(ids.map((id) => this.#queue.getJob(id))));
    for (const [index, job] of jobs.entries()) {
      const number = this.open.get(ids[index]);
      if (job === undefined || number === undefined) continue;
      this.open.delete(ids[index]);
      settle(number, this.#outcomeOf(number, job.returnvalue, job.failedReason));
    }
    await answer(Promise.all(ids.map((id) => this.#queue.remove(id))));
    return ids.length;
  }
}

function take(numbers: Iterator<number>, count: number): number[] {
  const taken: number[] = [];
  while (taken.length < count) {
    const next = numbers.next();
    if (next.done) break;
    taken.push(next.value);
  }
  return taken;
}

export async function runOnQueue(
  design: Design,
  numbers: Iterator<number>,
  settle: Settle,
  { url, folder }: { url: string; folder: string },
): Promise<void> {
  const connection = await connect(url);
  try {
    const submission = new Submission(connection, design, folder);
    for (let lastNews = Date.now(); ; ) {
      await submission.offer(take(numbers, WINDOW - submission.open.size));
      if (submission.open.size === 0) return;
      const collected = await submission.collect(settle);
      const isOverdue = collected === 0 && Date.now() - lastNews > OFFER_AGAIN_MS;
      if (isOverdue) await submission.offer([...submission.open.values()]);
      if (isOverdue || collected > 0) lastNews = Date.now();
      else await sleep(POLL_MS);
    }
  } finally {
    connection.redis.disconnect();
  }
}
