// What `run` keeps while it runs: the checkpoint with its journal, and the log. The two agree after any kill, since
// the journal takes each evaluation together with its row, just before the log does.
import { openLog } from '../files/log.js';
import { GrowingFile } from '../host/append.js';
import { CheckpointFile, type JournalLine } from '../host/checkpoint-file.js';
import { aboutFile } from '../host/read.js';
import type { Hooks, JournalEntry, Step } from '../run/hooks.js';
import type { OptimizeAsyncOptions } from '../run/index.js';
import { foldJournal } from '../run/journal.js';
import type { ResolvedProblem } from '../run/problem.js';
import { rescue, writeOrRescue } from './run-files.js';
import type { RunFlags } from './run-flags.js';

export class Records {
  /** The files that are not as they should be, once the run has ended. */
  readonly failures: string[] = [];
  readonly #checkpoint?: CheckpointFile;
  #log?: GrowingFile;
  #addRow?: ReturnType<typeof openLog>;
  /** The evaluation whose row is being made. */
  #entry?: JournalEntry;
  /** The last one of the run that is resumed. */
  #lastLine?: JournalLine;
  #hasBegun = false;

  constructor(
    private readonly paths: Pick<RunFlags, 'checkpoint' | 'log'>,
    private readonly problem: ResolvedProblem,
    private readonly warn: (text: string) => void,
  ) {
    if (paths.checkpoint !== undefined)
      this.#checkpoint = new CheckpointFile(paths.checkpoint, this.#onFailure);
  }

  /** The options and hooks through which a run fills the records. */
  connect(algorithm: OptimizeAsyncOptions['algorithm']): [Partial<OptimizeAsyncOptions>, Hooks] {
    const checkpoint = this.#checkpoint;
    const stored = checkpoint?.read();
    this.#lastLine = stored?.lines.at(-1);
    const resume = this.#lastLine
      ? foldJournal({ resume: stored?.text, algorithm }, stored?.lines ?? [])
      : stored?.text;
    if (this.paths.log !== undefined) {
      const hold = (entry: JournalEntry): void => {
        this.#entry = entry;
      };
      return [
        { resume, onEvaluation: (design, outcome) => this.#addRow?.(design, outcome) },
        { onFinished: checkpoint && hold },
      ];
    }
    // Benchmarks and formulas are evaluated again faster than they are written down.
    const isCheap = !this.problem.source || this.problem.named?.formulas;
    return [
      { resume },
      { onFinished: checkpoint && !isCheap ? (entry) => checkpoint.record(entry) : undefined },
    ];
  }

  step({ save, isLast }: Step): void {
    if (!this.#hasBegun) {
      // A run that cannot be saved, and a file that is no log of it, are refused before anything is written.
      const text = this.#checkpoint && save();
      if (this.paths.log !== undefined) this.#openLog(this.paths.log);
      this.#hasBegun = true;
      this.#checkpoint?.rewrite(() => text as string);
    }
    if (isLast && this.#checkpoint) this.#keep(this.#checkpoint, save);
    else if (this.#checkpoint?.isDue) this.#checkpoint.rewrite(save);
  }

  /** Keeps the checkpoint of a run that ended in an error, with or without --checkpoint, and says where. */
  salvage(text: string): string | undefined {
    if (!this.#checkpoint) return rescue('checkpoint.json', text);
    return this.#keep(this.#checkpoint, () => text) ? this.#checkpoint.path : undefined;
  }

  close(): void {
    const log = this.#log;
    const failure =
      log &&
      writeOrRescue(
        log.path,
        () => log.read().toString(),
        () => log.settle(),
      );
    if (failure) this.failures.push(failure);
  }

  readonly #onFailure = ({ message }: Error): void => this.warn(`${message}. The run goes on`);

  #keep(checkpoint: CheckpointFile, save: () => string): boolean {
    let failure: string | undefined;
    try {
      const text = save();
      failure = writeOrRescue(
        checkpoint.path,
        () => text,
        () => checkpoint.finish(text),
      );
    } catch (error) {
      failure = `${checkpoint.path} is not up to date: ${(error as Error).message}`;
    }
    if (failure) this.failures.push(failure);
    return failure === undefined;
  }

  #openLog(path: string): void {
    const log = new GrowingFile(path, this.#onFailure);
    const [at, row] = this.#lastLine?.log ?? [Infinity, ''];
    const whole = Buffer.from(row);
    if (
      at <= log.size &&
      log.size < at + whole.length &&
      log.read(at).equals(whole.subarray(0, log.size - at))
    ) {
      log.truncate(at);
      log.append(row);
    }
    this.#addRow = aboutFile(path, () =>
      openLog(this.problem.description, {
        read: () => log.read(),
        truncate: (bytes) => log.truncate(bytes),
        replace: (text) => log.replace(text),
        append: (text) => {
          if (this.#entry) this.#checkpoint?.record({ ...this.#entry, log: [log.size, text] });
          log.append(text);
        },
      }),
    );
    this.#log = log;
  }
}
