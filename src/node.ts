// pareto-swarm/node: the parts that need threads and files.
export type { Comparison, ComparisonCell, Indicator } from './analysis/comparison.js';
export type {
  Plan,
  PlanAlgorithm,
  PlanModuleAlgorithm,
  PlanProblem,
  PlanResults,
} from './study/plan-types.js';
export type { FailedRun, StudyReport } from './study/report/types.js';
export { runStudy, type StudyOptions, type StudyProgress } from './study/run-study.js';
