// What `run --checkpoint` adds to a run whose evaluation computes for 1 ms. Whole commands are timed in turns, from
// the start of Node to its exit, with the files in the system's temporary folder.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { interleave } from '../build/shared.mjs';
import { timeCell, withFewSamples } from '../compare.mjs';
import { grouped, table } from '../tables.mjs';

const COMMAND = fileURLToPath(new URL('../../dist/node/cli.js', import.meta.url));
const EVALUATIONS = 1000;
const MAX_ADDED_PERCENT = 20;
const PROBLEM = `export default {
  variables: Object.fromEntries(Array.from({ length: 30 }, (_, j) => ['x' + j, { lower: 0, upper: 1 }])),
  objectives: { first: 'min', second: 'min' },
  evaluate(design) {
    const end = performance.now() + 1;
    const [first, ...others] = Object.values(design);
    const distance = 1 + others.reduce((sum, value) => sum + value) / 3;
    while (performance.now() < end);
    return { first, second: distance - Math.sqrt(first * distance) };
  },
};`;
const SIDES = [[], ['--checkpoint', 'run.json'], ['--checkpoint', 'run.json', '--log', 'log.csv']];

export default function measure(effort, targets) {
  const folder = mkdtempSync(join(tmpdir(), 'pareto-swarm-bench-'));
  const problem = join(folder, 'problem.mjs');
  const run = [COMMAND, 'run', '--problem', problem, '--evaluations', `${EVALUATIONS}`, '--seed', '1'];
  const samplerWith = (flags) => () => {
    // A folder that already held the checkpoint would leave nothing to do.
    const cwd = mkdtempSync(join(folder, 'run-'));
    const start = performance.now();
    execFileSync(process.execPath, [...run, ...flags], { cwd, stdio: 'pipe' });
    return performance.now() - start;
  };
  try {
    writeFileSync(problem, PROBLEM);
    const timings = interleave(SIDES.map(samplerWith), withFewSamples(effort));
    const added = timings.map(({ medianMs }) => 100 * (medianMs / timings[0].medianMs - 1));
    targets.atMost('a checkpoint, added to evaluations of 1 ms', added[1], MAX_ADDED_PERCENT, '%');
    return table(
      [`${grouped(EVALUATIONS)} evaluations of 1 ms, 30 variables`, 'Time, s', 'Added'],
      ['`run`', 'with `--checkpoint`', 'with `--checkpoint` and `--log`'].map((label, side) => [
        label,
        timeCell(timings[side], 1e-3),
        side === 0 ? '' : `${added[side].toFixed(1)}%`,
      ]),
    );
  } finally {
    rmSync(folder, { recursive: true });
  }
}
