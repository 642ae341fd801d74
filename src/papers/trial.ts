// One run of a paper's experiment, measured as the paper measures it.

import { score } from '../analysis/scoring.js';
import { igd } from '../indicators/index.js';
import { optimize } from '../run/index.js';
import { resolveRun } from '../run/options.js';
import { PAPERS, type PaperName } from './index.js';
import type { Cell, Setting } from './paper.js';

export interface Trial {
  paper: PaperName;
  cell: Cell;
  seed: number;
  /** Present when the hypervolume is to be estimated. */
  samples?: number;
}

const NADIR_MARGIN = 1.1;

let latest: { key: string; data: Float64Array } | undefined;

/** Trials come problem by problem, so a thread makes each reference set once. */
function referencePoints(paper: PaperName, cell: Cell): Float64Array {
  const key = `${paper} ${cell.problem} ${cell.objectives}`;
  if (latest?.key !== key) {
    const points = PAPERS[paper].referencePoints(cell);
    latest = { key, data: new Float64Array(points.length * cell.objectives) };
    for (const [row, point] of points.entries()) latest.data.set(point, row * cell.objectives);
  }
  return latest.data;
}

function solve({ variant, ...setting }: Setting, seed: number): number[][] {
  // A variant counts as a user's problem, whose default options are not the published ones.
  const { algorithm } = resolveRun(setting);
  return optimize({ ...setting, problem: variant ?? setting.problem, algorithm, seed }).f;
}

export function runTrial({ paper, cell, seed, samples }: Trial): number {
  const found = solve(PAPERS[paper].setting(cell), seed);
  const data = referencePoints(paper, cell);
  if (PAPERS[paper].indicator === 'igd') return igd(found, { front: { data, columns: cell.objectives } });
  const normalised = found.map((point) =>
    point.map((value, objective) => value / (NADIR_MARGIN * data[objective])),
  );
  const reference = Array(cell.objectives).fill(1);
  return score('hypervolume', normalised, { reference, hypervolumeSamples: samples }, seed);
}
