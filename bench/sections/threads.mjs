// The whole command with one thread and with two, start-up and report included. The slow evaluation is arithmetic.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { interleave, samplerOf } from '../build/shared.mjs';
import { timeCell, withFewSamples } from '../compare.mjs';
import { churn } from '../slow-problem.mjs';
import { grouped, table } from '../tables.mjs';

const COMMAND = fileURLToPath(new URL('../../dist/node/cli.js', import.meta.url));
const SLOW_PROBLEM = fileURLToPath(new URL('../slow-problem.mjs', import.meta.url));
const EVALUATION_MS = 5;
const TRIAL_STEPS = 100_000;
const TARGET = 1.7;

function stepsPerEvaluation(effort) {
  const [{ medianMs }] = interleave([samplerOf(() => churn(TRIAL_STEPS))], effort);
  return Math.round((TRIAL_STEPS * EVALUATION_MS) / medianMs);
}

export default function measure(effort, targets) {
  const env = { ...process.env, CHURN_STEPS: stepsPerEvaluation(effort) };
  const compare = (label, nextArguments) => {
    const withWorkers = (workers) =>
      samplerOf(() =>
        execFileSync(process.execPath, [COMMAND, ...nextArguments(), '--workers', workers], {
          env,
          stdio: ['ignore', 'ignore', 'pipe'],
        }),
      );
    const [one, two] = interleave(['1', '2'].map(withWorkers), withFewSamples(effort));
    const ratio = one.medianMs / two.medianMs;
    targets.atLeast(`${label}, two threads against one`, ratio, TARGET);
    return [label, timeCell(one, 1e-3), timeCell(two, 1e-3), `${ratio.toFixed(2)}×`];
  };

  const evaluations = effort.isQuick ? 200 : 1000;
  const plan = {
    problems: ['dtlz2', 'wfg4'],
    algorithms: ['cpso', 'nmpso'],
    runs: effort.isQuick ? 2 : 30,
    evaluations: 100_000,
    indicators: ['igd'],
  };
  const runs = plan.problems.length * plan.algorithms.length * plan.runs;
  const folder = mkdtempSync(join(tmpdir(), 'pareto-swarm-bench-'));
  try {
    const planFile = join(folder, 'plan.json');
    writeFileSync(planFile, JSON.stringify(plan));
    const run = (algorithm) => () => [
      'run',
      '--problem',
      SLOW_PROBLEM,
      ...`--algorithm ${algorithm} --evaluations ${evaluations} --seed 1`.split(' '),
    ];
    // A folder that already held the runs would leave nothing to do.
    const study = () => ['study', planFile, '--out', mkdtempSync(join(folder, 'study-'))];
    return table(
      ['Command', 'One thread, s', 'Two threads, s', 'Ratio'],
      [
        ...['mmopso', 'auto'].map((algorithm) =>
          compare(
            `\`run\`, ${algorithm}: ${grouped(evaluations)} evaluations of ${EVALUATION_MS} ms`,
            run(algorithm),
          ),
        ),
        compare(`\`study\`: ${runs} runs of ${grouped(plan.evaluations)} evaluations`, study),
      ],
    );
  } finally {
    rmSync(folder, { recursive: true });
  }
}
