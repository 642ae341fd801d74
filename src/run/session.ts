// A driver with all that surrounds it: stopping, callbacks, history, checkpoints and the result.
import { openWorkspace, releaseWorkspace } from '../kernels/lending.js';
import { type Checkpoint, readCheckpoint, StateReader, StateWriter, writeCheckpoint } from './checkpoint.js';
import { Driver } from './driver.js';
import { History, resolveHistory } from './history.js';
import { describeSpec, specFor } from './run-spec.js';
import type { GenerationState, OptimizeAsyncOptions, Result, StopReason } from './types.js';

export class Session {
  readonly driver: Driver;
  private interruptedBy: StopReason | null = null;
  private readonly history?: History;
  private readonly startedAt = performance.now();

  constructor(
    readonly options: Partial<OptimizeAsyncOptions>,
    checkpoint: Checkpoint | undefined = options.resume === undefined
      ? undefined
      : readCheckpoint(options.resume),
  ) {
    const spec = specFor(options, checkpoint);
    // A history that has begun goes on as it began, so that its entries stay comparable.
    const wanted = checkpoint?.history?.settings ?? options.history;
    const settings = wanted === undefined ? undefined : resolveHistory(wanted, spec);
    this.driver = openWorkspace(options.backend, (workspace) => new Driver(workspace, spec));
    if (checkpoint) this.driver.exchangeState(new StateReader(checkpoint.state));
    if (settings) this.history = new History(this.driver, settings, checkpoint?.history?.entries ?? []);
    if (options.signal?.aborted) this.interruptedBy = 'signal';
  }

  get elapsedMs(): number {
    return performance.now() - this.startedAt;
  }

  get stoppedBy(): StopReason | null {
    return this.driver.isSpent ? 'evaluations' : this.interruptedBy;
  }

  interrupt(reason: StopReason): void {
    this.interruptedBy ??= reason;
  }

  /** Looks at the signal and the clock, and says whether the run is to stop early. */
  isInterrupted(): boolean {
    const { signal, timeLimitMs } = this.options;
    if (signal?.aborted) this.interrupt('signal');
    if (timeLimitMs !== undefined && this.elapsedMs >= timeLimitMs) this.interrupt('timeLimit');
    return this.interruptedBy !== null;
  }

  /**
   * Accepts the pending batch and calls the callbacks. Gives what they returned, for a caller that can await it.
   * A batch with `skipped` rows is good for the result, but not to go on from, so it gets no checkpoint.
   */
  completeBatch(skipped = 0): { saved?: unknown; verdict?: unknown } {
    const { driver, options } = this;
    if (skipped === driver.pending) return {};
    driver.accept(skipped);
    if (skipped > 0) return {};
    this.history?.update();
    const saved = options.onCheckpoint?.(this.save());
    const verdict =
      driver.isGenerationComplete || driver.isSpent ? options.onGeneration?.(this.snapshot()) : undefined;
    if (verdict === false) this.interrupt('callback');
    this.isInterrupted();
    return { saved, verdict };
  }

  save(): string {
    const { driver, history } = this;
    const writer = new StateWriter({});
    driver.exchangeState(writer);
    return writeCheckpoint({
      options: describeSpec(driver.spec),
      history: history && { settings: history.settings, entries: history.entries },
      state: writer.state,
    });
  }

  result(): Result {
    const { driver, history } = this;
    const { problem, seed } = driver.spec;
    const front = driver.front();
    return {
      format: 'pareto-swarm-result',
      formatVersion: 1,
      x: front.x(),
      f: front.f(),
      ...(problem.constraints > 0 && { g: front.g(), feasible: front.isFeasible }),
      variableNames: [...problem.variableNames],
      objectiveNames: [...problem.objectiveNames],
      maximize: [...problem.maximize],
      evaluations: driver.used,
      generations: driver.generations,
      failures: driver.failures,
      seed,
      backend: driver.workspace.backend,
      stoppedBy: this.stoppedBy,
      ...(history && { history: history.untilNow() }),
      elapsedMs: this.elapsedMs,
      options: describeSpec(driver.spec),
    };
  }

  /** Hands the memory on to later jobs. The session must not be used again. */
  close(): void {
    releaseWorkspace(this.driver.workspace);
  }

  private snapshot(): GenerationState {
    const { driver } = this;
    const front = driver.front();
    let x: number[][] | undefined;
    let f: number[][] | undefined;
    return {
      generation: driver.generations,
      evaluations: driver.used,
      budget: driver.spec.evaluations,
      failures: driver.failures,
      elapsedMs: this.elapsedMs,
      get x() {
        x ??= front.x();
        return x;
      },
      get f() {
        f ??= front.f();
        return f;
      },
      ...(driver.spec.problem.constraints > 0 && { feasible: front.isFeasible }),
    };
  }
}
