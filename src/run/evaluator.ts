// Calls a user's functions on the pending batch. They only ever get copies, so they may change or keep them.

import { isRow } from '../indicators/points.js';
import { InputError } from '../input/errors.js';
import type { AsyncUserProblem } from '../problems/user-problem.js';
import { attachSalvage, EvaluationError, type Salvage } from './evaluation-error.js';
import { flatPositions, positionOf, positionRows } from './positions.js';
import type { Session } from './session.js';
import { isPromise, markFailed, recordBatch, recordEvaluation } from './values.js';

/** One call of the user's function: for a row, or for all the rows of a batch. */
export interface Call {
  readonly rows: number;
  invoke(): unknown;
  /** Takes what the function returned or resolved to. */
  succeed(value: unknown): void;
  /** Takes what it threw, and throws an EvaluationError unless failures are only counted. */
  fail(cause: unknown): void;
}

export class Evaluator {
  private readonly source: AsyncUserProblem;

  constructor(private readonly session: Session) {
    const { source } = session.driver.spec.problem;
    if (!source?.evaluate && !source?.evaluateBatch) {
      throw new InputError(
        'problem.evaluate or problem.evaluateBatch is required; only createRun can do without',
      );
    }
    this.source = source;
  }

  /** Marks every pending row as failed until it has a value, and says how many calls will supply them. */
  begin(): number {
    const { batch, pending } = this.session.driver;
    for (let row = 0; row < pending; row++) markFailed(batch, row);
    return this.source.evaluateBatch ? 1 : pending;
  }

  call(index: number): Call {
    return this.source.evaluateBatch ? this.batchCall() : this.rowCall(index);
  }

  private rowCall(row: number): Call {
    const { batch, spec } = this.session.driver;
    const x = (): number[] => positionOf(spec.problem, batch.x, row);
    return {
      rows: 1,
      invoke: () => this.source.evaluate?.(x()),
      succeed: (value) =>
        this.record(value, x, () => recordEvaluation(spec.problem, batch, row, value, 'evaluate')),
      fail: (cause) => this.fail(cause, x),
    };
  }

  private batchCall(): Call {
    const { batch, spec, pending: rows } = this.session.driver;
    const { problem } = spec;
    // A value that is never written counts as a failure, not as zero.
    const f = new Float64Array(rows * problem.objectives).fill(Number.NaN);
    const g = new Float64Array(rows * problem.constraints).fill(Number.NaN);
    const x = (): number[][] => positionRows(problem, batch.x, rows);
    return {
      rows,
      invoke: () => this.source.evaluateBatch?.(flatPositions(problem, batch.x, rows), f, g, rows),
      succeed: (value) =>
        this.record(value, x, () => {
          if (isRow(value) && value !== f && value !== g && f.every(Number.isNaN)) {
            throw new InputError(
              'evaluateBatch must write into its argument f, but it returned an array instead',
            );
          }
          recordBatch(problem, batch, rows, f, g);
        }),
      fail: (cause) => this.fail(cause, x),
    };
  }

  private record(value: unknown, x: () => Salvage['x'], write: () => void): void {
    try {
      if (isPromise(value)) {
        // Nobody awaits it, and its rejection must not end the process.
        value.then(undefined, () => {});
        throw new InputError('the evaluation returned a promise; use optimizeAsync');
      }
      write();
    } catch (error) {
      throw error instanceof InputError ? attachSalvage(error, this.salvage(x())) : error;
    }
  }

  private fail(cause: unknown, x: () => Salvage['x']): void {
    if (this.session.options.onError !== 'count') throw new EvaluationError(cause, this.salvage(x()));
  }

  private salvage(x: Salvage['x']): Salvage {
    return { x, checkpoint: this.session.save(), result: this.session.result() };
  }
}
