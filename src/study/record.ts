// One line of runs.jsonl. Its format version is that of the folder, in study.json.
import { type Revisions, revisionOf } from '../algorithms/revisions.js';
import type { Indicator } from '../analysis/comparison.js';
import { nameOf, type RunName, type StudyJob } from './design.js';
import type { ScoredRun } from './job.js';

export interface RunRecord extends RunName {
  /** Left out where both are 1. */
  revisions?: Revisions;
  evaluations: number;
  failures: number;
  /** Only with constraints. */
  feasible?: boolean;
  /** Null is the infinite distance of a run without a feasible point. */
  indicators: Partial<Record<Indicator, number | null>>;
  elapsedMs: number;
  curve?: [evaluations: number, value: number | null][];
  f: number[][];
  /** Only for users' problems: a built-in one gives them again from the seed, in less time than reading takes. */
  x?: number[][];
  g?: number[][];
}

export function revisionsOfRun({ problem, algorithm }: StudyJob, failures: number): Revisions | undefined {
  const revisions = revisionOf(problem.benchmark?.name, failures > 0 ? algorithm.options.name : '');
  return revisions.problem > 1 || revisions.algorithm > 1 ? revisions : undefined;
}

export function formatRecord(job: StudyJob, { result, indicators, curve }: ScoredRun): string {
  const { evaluations, failures, feasible, elapsedMs, f, x, g } = result;
  return JSON.stringify({
    ...nameOf(job),
    revisions: revisionsOfRun(job, failures),
    evaluations,
    failures,
    feasible,
    indicators,
    elapsedMs: Number(elapsedMs.toFixed(3)),
    curve,
    f,
    ...(job.problem.module && { x, g }),
  });
}

/** Undefined for anything but a whole record. */
export function parseRecord(line: string): RunRecord | undefined {
  try {
    const record: RunRecord = JSON.parse(line);
    const hasScores = Object.values(record.indicators).every(
      (value) => value === null || Number.isFinite(value),
    );
    return hasScores && record.f.every(Array.isArray) ? record : undefined;
  } catch {
    return undefined;
  }
}
