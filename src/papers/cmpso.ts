import { FIGURES } from './cmpso-figures.js';
import {
  concave,
  convex,
  evenly,
  type Interval,
  quarterCosine,
  WFG2_INTERVALS,
  wfgDisconnected,
  wfgMixed,
  ZDT6_START,
  zdt3,
} from './curves.js';
import type { Cell, Paper, Setting } from './paper.js';

const REFERENCE_POINTS = 500;
const UF5_POINTS = 21;

const linear = (f1: number): number => 1 - f1;
const wfgFirst = (t: number): number => 2 * (1 - quarterCosine(t));
const wfgPosition = (f1: number): number => (2 * Math.acos(1 - f1 / 2)) / Math.PI;

/** The second objective as a function of the first, and where that is the front; by default on [0, 1]. */
const FRONTS: Record<string, [(f1: number) => number, ...Interval[]]> = {
  zdt1: [convex],
  zdt2: [concave],
  zdt3: [
    zdt3,
    [0, 0.083001],
    [0.182229, 0.257762],
    [0.409314, 0.453882],
    [0.618397, 0.652512],
    [0.823332, 0.851833],
  ],
  zdt4: [convex],
  zdt6: [concave, [ZDT6_START, 1]],
  dtlz1: [(f1) => 0.5 - f1, [0, 0.5]],
  dtlz2: [(f1) => Math.sqrt(1 - f1 * f1)],
  wfg1: [(f1) => 4 * wfgMixed(wfgPosition(f1)), [0, 2]],
  wfg2: [
    (f1) => 4 * wfgDisconnected(wfgPosition(f1)),
    ...WFG2_INTERVALS.map(([from, to]): Interval => [wfgFirst(from), wfgFirst(to)]),
  ],
  wfg3: [(f1) => 4 - 2 * f1, [0, 2]],
  wfg4: [(f1) => 4 * Math.sqrt(1 - (f1 * f1) / 4), [0, 2]],
  uf1: [convex],
  uf2: [convex],
  uf3: [convex],
  uf4: [concave],
  uf5: [linear],
  uf6: [linear, [0.25, 0.5], [0.75, 1]],
  uf7: [linear],
};

/** Evenly spaced over the intervals laid end to end. */
function spreadOver(intervals: Interval[], count: number): number[] {
  const length = intervals.reduce((sum, [from, to]) => sum + to - from, 0);
  return evenly(count, 0, length).map((distance) => {
    let left = distance;
    for (const [from, to] of intervals) {
      if (from + left <= to) return from + left;
      left -= to - from;
    }
    return intervals[intervals.length - 1][1];
  });
}

function referencePoints({ problem }: Cell): number[][] {
  const [second, ...intervals] = FRONTS[problem];
  const firsts = spreadOver(
    intervals.length > 0 ? intervals : [[0, 1]],
    problem === 'uf5' ? UF5_POINTS : REFERENCE_POINTS,
  );
  // UF6's front has an isolated point.
  if (problem === 'uf6') firsts[0] = 0;
  return firsts.map((f1) => [f1, second(f1)]);
}

function setting({ algorithm, problem }: Cell): Setting {
  const family = problem.replace(/\d+$/, '');
  const evaluations = { zdt: 25_000, uf: 300_000 }[family] ?? 100_000;
  const swarms = { name: 'cmpso', population: 40, archive: 100 } as const;
  const algorithms: Record<string, Setting['algorithm']> = {
    cmpso: swarms,
    'cmpso-no-els': { ...swarms, mutation: false },
    'cmpso-no-archive-guide': { ...swarms, archiveGuide: false },
    nsga2: { name: 'nsga2', population: { zdt: 100, uf: 300 }[family] ?? 200 },
  };
  return {
    problem: {
      name: problem,
      objectives: 2,
      variables: /^(zdt[123]|uf)/.test(problem) ? 30 : 10,
      position: family === 'wfg' ? 4 : undefined,
    },
    algorithm: algorithms[algorithm],
    evaluations,
  };
}

export const cmpso: Paper = {
  citation: 'Zhan, Li, Cao, Zhang, Chung and Shi, IEEE Transactions on Cybernetics 43(2), 2013',
  indicator: 'igd',
  measure: 'IGD to 500 points evenly spaced in the first objective (21 on uf5).',
  figures: FIGURES,
  setting,
  referencePoints,
  erratum: ({ algorithm, problem }) =>
    algorithm === 'nsga2' && /^wfg[234]/.test(problem)
      ? 'The figure is 7 to 50 times what Lin et al. (2015) report for NSGA-II at similar settings.'
      : undefined,
};
