import type { NamedLimits, NamedObjectives, NamedVariables, OutputsOf } from '../problems/named-types.js';
import type { EvaluationContext } from '../problems/user-problem.js';
import { Evaluator, evaluateBenchmark } from './evaluator.js';
import type { Hooks } from './hooks.js';
import type { NamedOptions, NamedResult } from './named-types.js';
import { checkOptions } from './options.js';
import { Session } from './session.js';
import type { OptimizeOptions, Result } from './types.js';
import { warnOfFewGenerations } from './warnings.js';

/** Nothing can interrupt a synchronous evaluation, so its signal never fires. */
const UNINTERRUPTED: EvaluationContext = {
  get signal() {
    return new AbortController().signal;
  },
};

function evaluatePending(session: Session, evaluator: Evaluator): void {
  const calls = evaluator.begin();
  for (let index = 0; index < calls; index++) {
    if (index > 0 && session.isInterrupted()) break;
    const call = evaluator.call(index);
    let value: unknown;
    try {
      value = call.invoke(UNINTERRUPTED);
    } catch (cause) {
      call.fail(cause);
      continue;
    }
    call.succeed(value);
  }
}

export function optimizeWith(options: OptimizeOptions, hooks: Hooks): Result {
  const session = new Session(checkOptions(options, false), hooks);
  const { driver } = session;
  try {
    const evaluator = driver.evaluateBenchmark ? undefined : new Evaluator(session);
    warnOfFewGenerations(driver.spec, session.warn);
    session.reportStep();
    while (session.stoppedBy === null) {
      session.propose();
      if (evaluator) evaluatePending(session, evaluator);
      else evaluateBenchmark(session);
      if (evaluator && session.batch.open > 0) break;
      session.completeBatch();
    }
    session.conclude();
    return session.result();
  } finally {
    session.close();
  }
}

/** Searches for the Pareto front of your own problem, stated by name. */
export function optimize<
  const Variables extends NamedVariables,
  const Objectives extends NamedObjectives,
  const Limits extends NamedLimits = Record<never, never>,
  Answer extends OutputsOf<Objectives, Limits> = OutputsOf<Objectives, Limits>,
  Formulas extends Record<string, string> = Record<never, never>,
>(
  options: NamedOptions<Variables, Objectives, Limits, Answer, Answer, Formulas>,
): NamedResult<Variables, Answer, Formulas>;
/** Searches for the Pareto front of a benchmark, or of your own problem in the array form. */
export function optimize(options: OptimizeOptions): Result;
export function optimize(options: unknown): unknown {
  return optimizeWith(options as OptimizeOptions, {});
}
