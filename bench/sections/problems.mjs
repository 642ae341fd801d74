// The time to evaluate one point of a batch, beside pagmo's problems on the same rows. The sums of the values must agree.
import { createProblem } from '../../dist/index.js';
import { BATCH_ROWS, formatRatio, interleave, makeBatch } from '../build/shared.mjs';
import { besidePagmo, checkAgainstPagmo, timeCell } from '../compare.mjs';
import { pagmoSampler, problemParameters } from '../pagmo.mjs';
import { table } from '../tables.mjs';

const NANOSECONDS_PER_ROW = 1e6 / BATCH_ROWS;
/** Results are freed tens of megabytes at a time, and a sample should span several such cycles. */
const BUDGET_FACTOR = 3;

const TARGETS = [
  { spec: { name: 'dtlz2', objectives: 10 }, target: 12 },
  { spec: { name: 'wfg4', objectives: 10 }, target: 8 },
  { spec: { name: 'wfg9', objectives: 10 }, target: 8 },
  { spec: { name: 'uf1' }, target: 4 },
  { spec: { name: 'zdt1' } },
];

export default function measure(effort, targets) {
  const rows = TARGETS.map(({ spec, target }) => {
    const [problem, twin] = ['wasm', 'js'].map((backend) => createProblem(spec, { backend }));
    const batch = makeBatch(problem, BATCH_ROWS);
    const peer = pagmoSampler(['evaluate', ...problemParameters(problem)], batch);
    const timings = interleave(
      [peer, ...[problem, twin].map((side) => besidePagmo(() => side.evaluateBatch(batch)))],
      { ...effort, budgetMs: BUDGET_FACTOR * effort.budgetMs },
    );
    // pagmo's WFG9 departs from the definition only for groups of odd size, which these are not.
    checkAgainstPagmo(
      `the sum of ${spec.name}`,
      problem.evaluateBatch(batch).reduce((sum, value) => sum + value),
      peer.value,
    );
    const ratio = timings[0].medianMs / timings[1].medianMs;
    if (target) targets.atLeast(`evaluating ${spec.name}, against pagmo`, ratio, target);
    const [pagmo, wasm, js] = timings.map((timing) => timeCell(timing, NANOSECONDS_PER_ROW));
    return [`${spec.name}, ${problem.objectives}, ${problem.variables}`, pagmo, wasm, formatRatio(ratio), js];
  });
  return table(['Problem, objectives, variables', 'pagmo ns', 'WASM ns', 'Ratio', 'JS ns'], rows);
}
