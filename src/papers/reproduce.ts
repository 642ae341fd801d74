// Repeats a paper's experiment and judges each cell of its tables.
import * as v from 'valibot';
import { DEFAULT_SAMPLES } from '../analysis/scoring.js';
import { summarize } from '../analysis/summary.js';
import { checkWorkers, ThreadPool } from '../host/threads.js';
import { InputError, show, suggest } from '../input/errors.js';
import { callable, check, flag, integer, list, oneOf, options as optionsOf, text } from '../input/schema.js';
import { VERSION } from '../version.js';
import {
  cellsOf,
  isWithin,
  limitOf,
  PAPER_NAMES,
  PAPERS,
  type PaperName,
  type PublishedCell,
} from './index.js';

export interface ReproducedCell extends PublishedCell {
  mean: number;
  sd: number;
  /** The worst mean that counts as met. */
  limit: number;
  verdict: 'met' | 'missed' | 'erratum';
  /** What is wrong with the published figure. */
  erratum?: string;
  /** Present when the hypervolume is estimated. */
  samples?: number;
  /** By seed, from 1. */
  values: number[];
}

export interface Reproduction {
  format: 'pareto-swarm-reproduction';
  formatVersion: 1;
  version: string;
  paper: PaperName;
  indicator: 'igd' | 'hypervolume';
  runs: number;
  cells: ReproducedCell[];
}

const MAX_RUNS = 10_000;
const MAX_EXACT_OBJECTIVES = 6;

const schema = optionsOf({
  paper: oneOf(PAPER_NAMES),
  runs: v.optional(integer(1, MAX_RUNS), 30),
  problems: v.optional(list(text)),
  objectives: v.optional(list(integer(2))),
  ablations: v.optional(flag),
  baselines: v.optional(flag),
  exact: v.optional(flag),
  workers: v.optional(v.unknown()),
  onProgress: v.optional(callable<(done: number, total: number) => void>()),
});

export type ReproduceOptions = Omit<v.InferInput<typeof schema>, 'paper'> & { paper: string };

/** `names` may hold families, such as "wfg". */
function filterProblems(cells: PublishedCell[], names: string[]): PublishedCell[] {
  const matches = ({ problem }: PublishedCell, name: string): boolean =>
    [problem, problem.replace(/\d+$/, '')].includes(name);
  const unknown = names.find((name) => !cells.some((cell) => matches(cell, name)));
  if (unknown !== undefined) {
    const known = [...new Set(cells.map(({ problem }) => problem))];
    throw new InputError(`the paper has no figure for ${show(unknown)}; ${suggest(unknown, known)}`);
  }
  return cells.filter((cell) => names.some((name) => matches(cell, name)));
}

function filterObjectives(cells: PublishedCell[], counts: number[]): PublishedCell[] {
  const known = [...new Set(cells.map(({ objectives }) => objectives))];
  const unknown = counts.find((count) => !known.includes(count));
  if (unknown !== undefined) {
    throw new InputError(
      `the paper has no such figure with ${unknown} objectives; choose from ${known.join(', ')}`,
    );
  }
  return cells.filter(({ objectives }) => counts.includes(objectives));
}

function selectCells({
  paper,
  problems,
  objectives,
  ablations,
  baselines,
}: v.InferOutput<typeof schema>): PublishedCell[] {
  const isAblation = ({ algorithm }: PublishedCell): boolean => algorithm.startsWith(`${paper}-`);
  const all = cellsOf(paper);
  if (ablations && !all.some(isAblation))
    throw new InputError('only the cmpso paper has figures for its ablations');
  let cells = all.filter((cell) =>
    cell.algorithm === paper ? !baselines : isAblation(cell) ? ablations : baselines,
  );
  if (problems) cells = filterProblems(cells, problems);
  return objectives ? filterObjectives(cells, objectives) : cells;
}

export function judge(paper: PaperName, cell: PublishedCell, values: number[]): ReproducedCell {
  const { mean, sd } = summarize(values);
  const limit = limitOf(paper, cell.published, sd);
  const erratum = PAPERS[paper].erratum(cell);
  const verdict = erratum ? 'erratum' : isWithin(paper, mean, limit) ? 'met' : 'missed';
  return { ...cell, mean, sd, limit, verdict, erratum, values };
}

export async function reproduce(options: ReproduceOptions): Promise<Reproduction> {
  const checked = check(schema, options);
  const { paper, runs, exact, onProgress } = checked;
  const { indicator } = PAPERS[paper];
  const columns = selectCells(checked).map((cell) => {
    const isEstimated = indicator === 'hypervolume' && cell.objectives > MAX_EXACT_OBJECTIVES && !exact;
    return { cell, samples: isEstimated ? DEFAULT_SAMPLES : undefined, values: new Array<number>(runs) };
  });
  const total = columns.length * runs;
  const pool = new ThreadPool<typeof import('./trial-worker.js')>(
    'trial-worker',
    checkWorkers(checked.workers),
  );
  let done = 0;
  onProgress?.(done, total);
  try {
    await pool.each(new Array(total).keys(), async (number) => {
      const { cell, samples, values } = columns[Math.floor(number / runs)];
      values[number % runs] = await pool.run('runTrial', { paper, cell, seed: (number % runs) + 1, samples });
      onProgress?.(++done, total);
    });
  } finally {
    await pool.close();
  }
  const cells = columns.map(({ cell, samples, values }) => ({ ...judge(paper, cell, values), samples }));
  return {
    format: 'pareto-swarm-reproduction',
    formatVersion: 1,
    version: VERSION,
    paper,
    indicator,
    runs,
    cells,
  };
}
