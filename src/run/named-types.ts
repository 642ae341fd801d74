// The options and results of a run on a problem by name, with its designs inferred.
import type { Choice, NamedProblem, ValuesOf } from '../problems/named-types.js';
import type { CommonOptions, Result, Run } from './types.js';

type Flat<Fields> = { [Name in keyof Fields]: Fields[Name] };

/** The variables' values, and every output. */
export type NamedDesign<Variables, Answer, Formulas> = Flat<
  ValuesOf<Variables> & Answer & { [Name in Exclude<keyof Formulas, keyof Answer>]: Choice }
>;

/** `Returned` is what `evaluate` gives: the answer, or a promise of it. */
export interface NamedOptions<Variables, Objectives, Limits, Answer, Returned, Formulas>
  extends Omit<
    CommonOptions<NoInfer<NamedDesign<Variables, Answer, Formulas>>, NoInfer<ValuesOf<Variables>>>,
    'known'
  > {
  problem: NamedProblem<Variables, Objectives, Limits, Returned, Formulas>;
  /** Designs that were evaluated before, at no cost to the budget. Those that no longer fit are left out. */
  known?: readonly Readonly<Record<NoInfer<keyof Variables | keyof Objectives>, unknown>>[];
}

export type NamedResult<Variables, Answer, Formulas> = Result<NamedDesign<Variables, Answer, Formulas>>;

export type NamedRun<Variables, Answer, Formulas> = Run<
  NamedDesign<Variables, Answer, Formulas>,
  ValuesOf<Variables>,
  Answer | (Answer & Record<string, unknown>)
>;
