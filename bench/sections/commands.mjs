// What an evaluation by a command costs beyond starting its process. A bare Node loop that starts the program and
// waits for it is timed in turns with `run`, whose time (`elapsedMs`) includes the search. Both are per evaluation.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { formatFigure, interleave } from '../build/shared.mjs';
import { timeCell, withFewSamples } from '../compare.mjs';
import { table } from '../tables.mjs';

const COMMAND = fileURLToPath(new URL('../../dist/node/cli.js', import.meta.url));
const EVALUATIONS = 300;
const MAX_ADDED_MS = 5;
// It prints its arguments, so that nearly all of its time is its start.
const PROGRAM = ['echo', '{"first": {x0}, "second": {x1}}'];
const PROBLEM = {
  variables: Object.fromEntries(Array.from({ length: 10 }, (_, j) => [`x${j}`, { lower: 0, upper: 1 }])),
  objectives: { first: 'min', second: 'max' },
  command: PROGRAM,
};
const BARE_LOOP = `const [program, ...parameters] = ${JSON.stringify(PROGRAM)};
  const start = performance.now();
  for (let i = 0; i < ${EVALUATIONS}; i++) require('node:child_process').execFileSync(program, parameters);
  console.log(JSON.stringify({ elapsedMs: performance.now() - start }));`;

export default function measure(effort, targets) {
  const folder = mkdtempSync(join(tmpdir(), 'pareto-swarm-bench-'));
  const problem = join(folder, 'problem.json');
  const run = [
    COMMAND,
    'run',
    '--problem',
    problem,
    '--evaluations',
    `${EVALUATIONS}`,
    '--seed',
    '1',
    '--json',
  ];
  const sides = [
    ['Starting the process alone', ['--eval', BARE_LOOP]],
    ['`run`', run],
    ['with `--checkpoint` and `--log`', [...run, '--checkpoint', 'run.json', '--log', 'log.csv']],
  ];
  const samplerWith = (parameters) => () => {
    const cwd = mkdtempSync(join(folder, 'run-'));
    return (
      JSON.parse(execFileSync(process.execPath, parameters, { cwd, stdio: 'pipe' })).elapsedMs / EVALUATIONS
    );
  };
  try {
    writeFileSync(problem, JSON.stringify(PROBLEM));
    const timings = interleave(
      sides.map(([, parameters]) => samplerWith(parameters)),
      withFewSamples(effort),
    );
    const added = timings.map(({ medianMs }) => medianMs - timings[0].medianMs);
    targets.atMost('a command, beyond starting its process', added[1], MAX_ADDED_MS, ' ms');
    return table(
      ['`echo` as the command', 'Per evaluation, ms', 'Added, ms'],
      sides.map(([label], side) => [
        label,
        timeCell(timings[side]),
        side === 0 ? '' : formatFigure(added[side]),
      ]),
    );
  } finally {
    rmSync(folder, { recursive: true });
  }
}
