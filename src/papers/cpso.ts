import seedrandom from 'seedrandom';
import { pow } from '../kernels/math.js';
import { createProblem } from '../problems/index.js';
import { FIGURES } from './cpso-figures.js';
import { quarterCosine, quarterSine, WFG2_INTERVALS, wfgDisconnected, wfgMixed } from './curves.js';
import { type Cell, distanceVariables, type Paper, type Setting } from './paper.js';

type Random = () => number;

const REFERENCE_POINTS = 100_000;
/** WFG1's bias, which makes its reference set uniform in the variables rather than on the front. */
const WFG1_POWER = 0.02;

/** Shares that sum to 1: each takes a uniform part of what is left, and then they are shuffled. */
function splitUnit(objectives: number, random: Random): number[] {
  const shares: number[] = [];
  let rest = 1;
  for (let index = 0; index < objectives; index++) {
    const share = index < objectives - 1 ? random() * rest : rest;
    rest -= share;
    const place = Math.floor(random() * (index + 1));
    shares[index] = shares[place];
    shares[place] = share;
  }
  return shares;
}

/** Objective m of a WFG shape multiplies `along` of the first M − m positions by `across` of the next. */
function wfgShape(
  positions: number[],
  along: (y: number) => number,
  across: (y: number) => number,
): number[] {
  const shape: number[] = [];
  let product = 1;
  for (const position of positions) {
    shape.push(product * across(position));
    product *= along(position);
  }
  return [...shape, product].reverse();
}

function convexShape(positions: number[], last: (y: number) => number): number[] {
  const shape = wfgShape(
    positions,
    (y) => 1 - quarterCosine(y),
    (y) => 1 - quarterSine(y),
  );
  return shape.with(-1, last(positions[0]));
}

function wfgPoint({ problem, objectives }: Cell, random: Random): number[] {
  if (problem > 'wfg3') return splitUnit(objectives, random).map(Math.sqrt);
  const positions = Array.from({ length: objectives - 1 }, () => random());
  if (problem === 'wfg1')
    return convexShape(
      positions.map((y) => pow(y, WFG1_POWER)),
      wfgMixed,
    );
  if (problem === 'wfg3')
    return wfgShape(
      positions.fill(0.5, 1),
      (y) => y,
      (y) => 1 - y,
    );
  while (!WFG2_INTERVALS.some(([from, to]) => positions[0] >= from && positions[0] <= to))
    positions[0] = random();
  return convexShape(positions, wfgDisconnected);
}

function pointMaker(cell: Cell, random: Random): () => number[] {
  const { problem, objectives } = cell;
  if (problem.startsWith('wfg')) return () => wfgPoint(cell, random).map((value, m) => 2 * (m + 1) * value);
  if (problem === 'dtlz1') return () => splitUnit(objectives, random).map((share) => share / 2);
  if (problem <= 'dtlz4') return () => splitUnit(objectives, random).map(Math.sqrt);
  // One distance variable at its optimum gives the same points as ten. DTLZ7's dominated ones are kept.
  const benchmark = createProblem({ ...setting(cell).problem, variables: objectives });
  const optimum = problem === 'dtlz5' ? 0.5 : 0;
  return () => benchmark.evaluate([...Array.from({ length: objectives - 1 }, () => random()), optimum]);
}

function setting({ algorithm, problem, objectives }: Cell): Setting {
  return {
    problem: {
      name: problem,
      objectives,
      variables: objectives - 1 + distanceVariables(problem),
      position: problem.startsWith('wfg') ? objectives - 1 : undefined,
    },
    algorithm:
      algorithm === 'cpso'
        ? { name: 'cpso', population: 100, archive: 100 }
        : {
            name: 'nsga3',
            ...(objectives === 5
              ? { population: 86, divisions: [4, 2] }
              : { population: 66, divisions: [2, 1] }),
          },
    evaluations: 100_000,
  };
}

export const cpso: Paper = {
  citation:
    'Liu, Zhan, Gao, Zhang, Kwong and Zhang, IEEE Transactions on Evolutionary Computation 23(4), 2019',
  indicator: 'igd',
  measure: "IGD to 100,000 random points drawn in the paper's way, which is not uniform on the front.",
  figures: FIGURES,
  setting,
  referencePoints: (cell) =>
    Array.from({ length: REFERENCE_POINTS }, pointMaker(cell, seedrandom('reference set'))),
  erratum: ({ problem }) =>
    problem === 'wfg6' || problem === 'wfg9'
      ? "The front is wfg4's, yet all seven algorithms of the paper score about what one corner point does, or worse."
      : undefined,
};
