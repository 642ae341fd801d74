// The threads that studies, reproductions and queue workers run on.
import { availableParallelism } from 'node:os';
import { Tinypool } from 'tinypool';
import { check, integer } from '../input/schema.js';

/** What a worker file exports: functions of one argument. */
type TaskSet<Tasks> = { [Name in keyof Tasks]: (input: never) => unknown };

const MAX_WORKERS = 1024;
/** One task running and one waiting per thread, so that none idles while a result is stored. */
const TASKS_PER_THREAD = 2;

export function checkWorkers(workers: unknown = availableParallelism()): number {
  return check(integer(1, MAX_WORKERS), workers, 'workers');
}

export class ThreadPool<Tasks extends TaskSet<Tasks>> {
  readonly #threads: Tinypool;

  /** `worker` names a `*-worker.ts` file of the source, without its folder and extension. */
  constructor(
    worker: string,
    readonly size: number,
  ) {
    this.#threads = new Tinypool({
      // Every file of the Node build lies in the same folder as the worker.
      filename: new URL(`./${worker}.js`, import.meta.url).href,
      minThreads: 1,
      maxThreads: size,
      idleTimeout: 60_000,
      // Threads would inherit the flags of `node --input-type=module -e`, and refuse to load a file.
      execArgv: process.execArgv.some((flag) => flag.startsWith('--input-type')) ? [] : undefined,
    });
    // A thread that dies between tasks is replaced, and has cost nothing.
    this.#threads.on('error', () => {});
  }

  /** Rejects when the task throws or its thread dies. */
  run<Name extends keyof Tasks & string>(
    name: Name,
    input: Parameters<Tasks[Name]>[0],
  ): Promise<Awaited<ReturnType<Tasks[Name]>>> {
    return this.#threads.run(input, { name });
  }

  /** Keeps the threads busy through `work`, drawing items only as they are needed. Stops at the first error. */
  async each<Item>(items: Iterable<Item>, work: (item: Item) => Promise<void>): Promise<void> {
    const iterator = items[Symbol.iterator]();
    let hasFailed = false;
    const lane = async (): Promise<void> => {
      for (let next = iterator.next(); !next.done && !hasFailed; next = iterator.next())
        await work(next.value);
    };
    try {
      await Promise.all(Array.from({ length: TASKS_PER_THREAD * this.size }, lane));
    } finally {
      hasFailed = true;
    }
  }

  /** Ends the threads, and the tasks on them. */
  close(): Promise<void> {
    return this.#threads.destroy();
  }
}
