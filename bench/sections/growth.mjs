// How time and memory grow when one size of a job is multiplied by ten. Each size has a process to itself.
import { createProblem } from '../../dist/index.js';
import { formatFigure, formatRatio, RUNS } from '../build/shared.mjs';
import { labelOf } from '../jobs.mjs';
import { probe } from '../probe.mjs';
import { table } from '../tables.mjs';

const FACTOR = 10;
const MAX_GROWTH_TO_A_MILLION = 25;

/** Task, objectives and the usual number of points. */
// biome-ignore format: one task a line
const INDICATOR_JOBS = [
  ['hypervolume', 2, 100_000], ['hypervolume', 3, 100_000], ['hypervolume', 4, 1000], ['hypervolume', 5, 500],
  ['contributions', 3, 100_000],
  ['filter', 2, 100_000], ['filter', 3, 100_000], ['filter', 10, 10_000],
  ['ranks', 2, 100_000], ['ranks', 3, 100_000], ['ranks', 10, 10_000],
  ['IGD', 10, 100_000],
];

function enlargedRuns(run) {
  const { algorithm, problem, evaluations } = run;
  const { variables } = createProblem(problem);
  const { population, archive } = algorithm;
  const crowded = { ...algorithm, population: FACTOR * population, archive: archive && FACTOR * archive };
  return [
    { ...run, evaluations: FACTOR * evaluations },
    { ...run, problem: { ...problem, variables: FACTOR * variables } },
    { ...run, algorithm: crowded },
  ];
}

const timeCells = (usual, large) => [formatFigure(usual.ms), formatRatio(large.ms / usual.ms)];
const memoryCell = (usual, large) => `${Math.round(usual.megabytes)} → ${Math.round(large.megabytes)}`;

export default function measure({ budgetMs }, targets) {
  const cost = (job) => probe('cost', { job, budgetMs });
  const runRows = RUNS.filter(({ algorithm }) => algorithm.population).map((run) => {
    const usual = cost({ run });
    const enlarged = enlargedRuns(run).map((larger) => cost({ run: larger }));
    const growths = enlarged.map(({ ms }) => formatRatio(ms / usual.ms));
    const largest = { megabytes: Math.max(...enlarged.map(({ megabytes }) => megabytes)) };
    return [`${run.algorithm.name}, ${run.problem.name}`, ...growths, memoryCell(usual, largest)];
  });
  const indicatorRows = INDICATOR_JOBS.map(([task, objectives, points]) => {
    const [flat, nested] = ['flat', 'rows'].map((form) =>
      [points, FACTOR * points].map((count) => cost({ task, objectives, points: count, form })),
    );
    const label = labelOf({ task, objectives, points });
    if (FACTOR * points === 1_000_000)
      targets.atMost(label, flat[1].ms / flat[0].ms, MAX_GROWTH_TO_A_MILLION);
    return [label, ...timeCells(...flat), ...timeCells(...nested), memoryCell(...flat)];
  });
  return [
    table(
      [
        'Run',
        ...['evaluations', 'variables', 'population'].map((size) => `Ten times the ${size}`),
        'Peak MB',
      ],
      runRows,
    ),
    table(
      [
        'Task, objectives, points',
        'Flat ms',
        'Ten times the points',
        '`number[][]` ms',
        'Ten times the points',
        'Peak MB, flat',
      ],
      indicatorRows,
    ),
  ].join('\n\n');
}
