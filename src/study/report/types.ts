import type { Comparison } from '../../analysis/comparison.js';

export interface FailedRun {
  problem: string;
  algorithm: string;
  seed: number;
  error: string;
}

/** What `runStudy` resolves to and `study --json` prints. */
export interface StudyReport {
  format: 'pareto-swarm-study-report';
  formatVersion: 1;
  title: string;
  /** Runs in the plan. */
  total: number;
  /** Runs in the folder, on which the comparisons rest. */
  done: number;
  failed: FailedRun[];
  /** One per indicator. */
  comparisons: Comparison[];
  /** How the values came about, and what a reader should know of them. */
  notes: string[];
}
