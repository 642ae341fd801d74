import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { onTestFinished, vi } from 'vitest';
import { CLI, temporaryFolder } from '../support/cli.js';

export const SMALL_PLAN = {
  problems: ['zdt1', { name: 'dtlz2', objectives: 3 }],
  algorithms: ['cmpso', { name: 'nsga2', population: 20 }],
  runs: 3,
  evaluations: 600,
};

/** A module's text: one variable, and two parabolas with their minima at 0 and 2 unless `evaluate` is given. */
export function problemModule({
  before = '',
  fields = 'objectives: 2',
  evaluate = '([x]) => [x * x, (x - 2) ** 2]',
} = {}) {
  return `${before}\nexport default { variables: [{ lower: -4, upper: 4 }], ${fields}, evaluate: ${evaluate} };\n`;
}

/** A module's text: random search, after `ask`'s own statements. */
export function algorithmModule({ ask = '', before = '' } = {}) {
  return `${before}
export default {
  name: 'mine',
  defaults: { batch: 10 },
  create({ options, tools }) {
    let kept = [];
    return {
      ask() {
        ${ask}
        return Array.from({ length: options.batch }, () => tools.randomPoint());
      },
      tell(solutions) {
        kept = tools.archive([...kept, ...solutions], 20);
      },
      solutions: () => kept,
    };
  },
};\n`;
}

/** A problem by name, without the means to evaluate it. */
export const BEAM = {
  variables: { width: { lower: 1, upper: 4, step: 0.25 }, wood: { values: ['oak', 'pine'] } },
  objectives: { cost: 'min', life: 'max' },
  constraints: { cost: { max: 10 } },
};
export const BEAM_FORMULAS = {
  ...BEAM,
  formulas: { cost: "width * (wood == 'oak' ? 3 : 1)", life: "width * (wood == 'oak' ? 2 : 1)" },
};
export const BEAM_COMMAND = { ...BEAM, command: ['python3', 'model.py'] };
export const BEAM_SCRIPT = `import json, sys
design = json.load(sys.stdin)
width, oak = design['width'], design['wood'] == 'oak'
print(json.dumps({'cost': width * (3 if oak else 1), 'life': width * (2 if oak else 1)}))
`;

/** A temporary folder with plan.json and other files in it; `out` is where its study goes. */
export function setUp(plan, files = {}) {
  const folder = temporaryFolder();
  const write = (name, text) => {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), text);
  };
  write('plan.json', JSON.stringify(plan));
  for (const [name, text] of Object.entries(files)) write(name, text);
  const [planPath, out] = [join(folder, 'plan.json'), join(folder, 'out')];
  return { folder, write, planPath, out, command: ['study', planPath, '--out', out] };
}

/** The whole lines of runs.jsonl. */
export function storedLines(out) {
  const path = join(out, 'runs.jsonl');
  return existsSync(path) ? readFileSync(path, 'utf8').split('\n').slice(0, -1) : [];
}

/** The runs in a fixed order and without their timings. */
export function storedRuns(out) {
  return storedLines(out)
    .map((line) => ({ ...JSON.parse(line), elapsedMs: undefined }))
    .sort(
      (a, b) =>
        a.problem.localeCompare(b.problem) || a.algorithm.localeCompare(b.algorithm) || a.seed - b.seed,
    );
}

/** Starts the command line, and kills it when the test ends. `exit` gives its code. */
export function startCli(parameters, wrapper = []) {
  const [program, ...rest] = [...wrapper, process.execPath, CLI, ...parameters];
  const child = spawn(program, rest);
  const started = { child, output: '', exit: once(child, 'close').then(([code]) => code) };
  for (const stream of [child.stdout, child.stderr]) {
    stream.on('data', (text) => {
      started.output += text;
    });
  }
  onTestFinished(async () => {
    child.kill('SIGKILL');
    await started.exit;
  });
  return started;
}

export function until(condition) {
  return vi.waitUntil(condition, { timeout: 120_000, interval: 10 });
}
