// What a run costs before it searches, as a share of a run of 5,000 evaluations. The fixed cost is that of a run that
// ends after its first batch: checks, set-up, one population and the result. `createRun` is timed up to its return,
// and the run is then abandoned, so its memory is never reused.
import { createRun, optimize } from '../../dist/index.js';
import { describeProblem, formatShare, interleave, samplerOf } from '../build/shared.mjs';
import { timeCell } from '../compare.mjs';
import { table } from '../tables.mjs';

const EVALUATIONS = 5000;
const WARM_UP_RUNS = 10_000;
const MICROSECONDS = 1000;

const CASES = [
  { algorithm: { name: 'cmpso', population: 40 }, problem: { name: 'zdt1' }, mostFixed: 10, mostCreated: 30 },
  { algorithm: { name: 'mmopso', population: 200 }, problem: { name: 'zdt1' } },
  { algorithm: { name: 'cpso', population: 100 }, problem: { name: 'dtlz2', objectives: 10 } },
  { algorithm: { name: 'nmpso', population: 275 }, problem: { name: 'dtlz2', objectives: 10 } },
];

export default function measure(effort, targets) {
  // A run of one batch draws a warning.
  console.warn = () => {};
  const optionsOf = ({ algorithm, problem }, evaluations = EVALUATIONS) => ({
    algorithm,
    problem,
    evaluations,
    seed: 1,
  });
  const time = (calls) => interleave(calls.map(samplerOf), effort);
  // Set-up code runs once a call, so the engine compiles it only after thousands of runs.
  for (let run = 0; run < (effort.isQuick ? 0 : WARM_UP_RUNS); run++) {
    const chosen = CASES[run % CASES.length];
    optimize(optionsOf(chosen, chosen.algorithm.population));
  }
  const finished = CASES.map((run) =>
    time([() => optimize(optionsOf(run)), () => optimize(optionsOf(run, run.algorithm.population))]),
  );
  // These come last: collecting the abandoned runs would slow whatever ran beside them.
  const abandoned = CASES.map((run) => time([() => createRun(optionsOf(run))]));
  const rows = CASES.map(({ algorithm, problem, mostFixed, mostCreated }, row) => {
    const [whole, fixed, created] = [...finished[row], ...abandoned[row]];
    const shareOf = ({ medianMs }) => medianMs / whole.medianMs;
    if (mostFixed) {
      targets.atMost(`the fixed cost of a short ${algorithm.name} run`, 100 * shareOf(fixed), mostFixed, '%');
      targets.atMost(
        `createRun, against a short ${algorithm.name} run`,
        100 * shareOf(created),
        mostCreated,
        '%',
      );
    }
    return [
      `${algorithm.name}, ${describeProblem(problem)}`,
      timeCell(whole, MICROSECONDS),
      ...[fixed, created].flatMap((timing) => [timeCell(timing, MICROSECONDS), formatShare(shareOf(timing))]),
    ];
  });
  return table(
    ['Run', '5,000 evaluations, µs', 'First batch only, µs', 'Share', '`createRun`, µs', 'Share'],
    rows,
  );
}
