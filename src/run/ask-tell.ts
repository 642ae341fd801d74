import { InputError, show } from '../input/errors.js';
import { readCheckpoint } from './checkpoint.js';
import { checkOptions, checkResumeOptions } from './options.js';
import { positionRows } from './positions.js';
import { Session } from './session.js';
import type { OptimizeAsyncOptions, ResumeOptions, Run } from './types.js';
import { recordEvaluation } from './values.js';

// The session is never closed: a finished run can still be saved, and its memory goes when the run does.
function runOf(session: Session): Run {
  const { driver } = session;
  const { problem } = driver.spec;
  return {
    get done() {
      return session.stoppedBy !== null;
    },
    get evaluations() {
      return driver.used;
    },
    ask() {
      if (session.stoppedBy !== null) {
        throw new InputError(
          `ask was called on a run that is done (stopped by ${session.stoppedBy}); check run.done first`,
        );
      }
      driver.propose();
      return positionRows(problem, driver.batch.x, driver.pending);
    },
    tell(values) {
      if (driver.pending === 0) throw new InputError('tell was called with nothing asked; call ask first');
      if (!Array.isArray(values) || values.length !== driver.pending) {
        const received = Array.isArray(values) ? values.length : show(values);
        throw new InputError(
          `tell needs an array of ${driver.pending} evaluations, one for each position asked; received ${received}`,
        );
      }
      for (let row = 0; row < values.length; row++)
        recordEvaluation(problem, driver.batch, row, values[row], `tell: values[${row}]`);
      session.completeBatch();
    },
    save: () => session.save(),
    result: () => session.result(),
  };
}

/** A run whose evaluations you make yourself, so the problem's `evaluate` may be left out. */
export function createRun(options: Omit<OptimizeAsyncOptions, 'concurrency'>): Run {
  return runOf(new Session(checkOptions(options, false)));
}

/** Continues from what `run.save()` gave. `evaluations` may raise the budget. */
export function resumeRun(checkpoint: string, options: ResumeOptions = {}): Run {
  return runOf(new Session(checkResumeOptions(options), readCheckpoint(checkpoint)));
}
