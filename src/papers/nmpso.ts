import { FIGURES } from './nmpso-figures.js';
import { type Cell, distanceVariables, type Paper, type Setting } from './paper.js';

/** By objectives: the population of the swarms, then that of NSGA-III and its layers of reference points. */
const SIZES: Record<number, [swarm: number, nsga3: number, divisions: [number, number]]> = {
  4: [165, 166, [8, 0]],
  6: [252, 254, [5, 0]],
  8: [330, 332, [4, 0]],
  10: [275, 276, [3, 2]],
};

function nadirOf({ problem, objectives }: Cell): number[] {
  return Array.from({ length: objectives }, (_, index) => {
    if (problem.startsWith('wfg')) return 2 * (index + 1);
    if (problem === 'dtlz1') return 0.5;
    // For DTLZ5 and DTLZ6, the ends of the degenerate curve.
    return problem <= 'dtlz4' ? 1 : Math.SQRT1_2 ** (objectives - Math.max(index + 1, 2));
  });
}

function setting({ algorithm, problem, objectives }: Cell): Setting {
  const [swarm, population, divisions] = SIZES[objectives];
  const position = problem.startsWith('wfg') ? 2 * (objectives - 1) : undefined;
  const algorithms: Record<string, Setting['algorithm']> = {
    nmpso: { name: 'nmpso', population: swarm, archive: swarm },
    smpso: { name: 'smpso', population: swarm, archive: swarm },
    nsga3: { name: 'nsga3', population, divisions },
  };
  return {
    problem: {
      name: problem,
      objectives,
      variables: (position ?? objectives - 1) + distanceVariables(problem),
      position,
    },
    algorithm: algorithms[algorithm],
    evaluations: 100_000,
  };
}

function erratum({ algorithm, problem, objectives }: Cell): string | undefined {
  if (problem === 'dtlz4') return "The paper normalises by dtlz5's nadir, although the front is dtlz2's.";
  // With 6 and 8 objectives NMPSO's figures are within reach of double precision.
  if (problem === 'wfg1' && (algorithm !== 'nmpso' || objectives === 4 || objectives === 10)) {
    return 'The paper evaluates WFG in single precision, in which wfg1 is an easier problem.';
  }
  return undefined;
}

export const nmpso: Paper = {
  citation:
    'Lin, Liu, Zhu, Tang, Song, Chen, Coello Coello, Wong and Zhang, IEEE Transactions on Evolutionary Computation 22(1), 2018',
  indicator: 'hypervolume',
  measure: 'Hypervolume up to (1, …, 1), after dividing each objective by 1.1 times its nadir.',
  figures: FIGURES,
  setting,
  referencePoints: (cell) => [nadirOf(cell)],
  erratum,
};
