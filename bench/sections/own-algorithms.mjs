// What the interface for users' algorithms costs. The algorithm asks for the same 100 rows of ZDT1 (30 variables) again
// and again and does nothing else. The other side only evaluates those rows, so the difference is all of the driver,
// the checks of the rows, and the solutions handed back.
import { createProblem, optimize } from '../../dist/index.js';
import { formatFigure, interleave, makePoints, samplerOf } from '../build/shared.mjs';
import { timeCell, toRows } from '../compare.mjs';
import { table } from '../tables.mjs';

const BATCH = 100;
const EVALUATIONS = 50_000;

export default function measure(effort, targets) {
  const problem = createProblem('zdt1');
  const points = makePoints('cloud', problem.variables, BATCH);
  const rows = toRows(points);
  const algorithm = {
    name: 'idle',
    create() {
      let latest;
      const tell = (solutions) => {
        latest = solutions;
      };
      return { ask: () => rows, tell, solutions: () => latest };
    },
  };
  function evaluateAlone() {
    for (let done = 0; done < EVALUATIONS; done += BATCH) problem.evaluateBatch(points.data);
  }
  const sides = [evaluateAlone, () => optimize({ problem, algorithm, evaluations: EVALUATIONS, seed: 1 })];
  const [alone, run] = interleave(sides.map(samplerOf), effort);
  const scale = 1000 / EVALUATIONS;
  const added = (run.medianMs - alone.medianMs) * scale;
  targets.atMost("the interface for users' algorithms", added, 1, ' µs');
  return table(
    ['Evaluation alone, µs', 'In a run of your own algorithm', 'Added'],
    [[timeCell(alone, scale), timeCell(run, scale), formatFigure(added)]],
  );
}
