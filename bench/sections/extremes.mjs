// Huge and small sets against moocore's recorded times, and the first call of each in a new process.
import { formatFigure } from '../build/shared.mjs';
import { MOOCORE_HEADER, raceMoocore } from '../moocore.mjs';
import { probe } from '../probe.mjs';
import { table } from '../tables.mjs';

// biome-ignore format: one job a line
const JOBS = [
  { task: 'hypervolume', objectives: 2, points: 1_000_000, units: 29, target: 8 },
  { task: 'hypervolume', objectives: 3, points: 1_000_000, units: 91.5, target: 6 },
  { task: 'filter', objectives: 2, points: 1_000_000, units: 12.3, target: 2.5 },
  { task: 'filter', objectives: 3, points: 1_000_000, units: 75.6, target: 5 },
  { task: 'hypervolume', objectives: 4, points: 1000, units: 0.095, target: 3 },
  { task: 'hypervolume', objectives: 5, points: 100, units: 0.0059, target: 1.2 },
  { task: 'contributions', objectives: 3, points: 100, units: 0.00064, target: 2 },
  { task: 'ranks', shape: 'cloud', objectives: 3, points: 200, units: 0.001, target: 2 },
];

export default function measure(effort, targets) {
  const rows = JOBS.map((job) => [
    ...raceMoocore(job, effort, targets),
    ['flat', 'rows']
      .map((form) => formatFigure(probe('cost', { job: { ...job, form }, budgetMs: 0 }).firstMs))
      .join(' / '),
  ]);
  return table([...MOOCORE_HEADER, 'First call ms, flat / `number[][]`'], rows);
}
