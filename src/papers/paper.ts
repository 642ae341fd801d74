// What it takes to repeat a paper's experiment and to judge the outcome.
import type { BenchmarkSpec, ProblemName } from '../problems/index.js';
import type { UserProblem } from '../problems/user-problem.js';
import type { AlgorithmSpec } from '../study/job.js';

/** By the name of the table's column: the paper's algorithm, one of its ablations, or a baseline. */
export type Figures = Record<string, [problem: ProblemName, objectives: number, mean: number, sd?: number][]>;

/** A place in a paper's tables. */
export interface Cell {
  algorithm: string;
  problem: ProblemName;
  objectives: number;
}

export interface Setting {
  problem: BenchmarkSpec;
  /** What runs in its place, where the paper's form of the problem is not the catalogue's. */
  variant?: UserProblem;
  algorithm: AlgorithmSpec;
  evaluations: number;
}

export interface Paper {
  citation: string;
  indicator: 'igd' | 'hypervolume';
  /** The indicator, in a sentence. */
  measure: string;
  figures: Figures;
  setting(cell: Cell): Setting;
  /** For IGD the reference set; for hypervolume one point, the nadir that it is normalised by. */
  referencePoints(cell: Cell): number[][];
  /** Why the printed figure is wrong or cannot be compared. */
  erratum(cell: Cell): string | undefined;
}

/** The customary number, which both many-objective papers use. */
export function distanceVariables(problem: string): number {
  if (problem === 'dtlz1') return 5;
  return problem === 'dtlz7' || problem.startsWith('wfg') ? 20 : 10;
}
