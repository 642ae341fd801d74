import { spawnSync } from 'node:child_process';
import { cpSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { runStudy } from '../../dist/node/node.js';
import { CLI, ROOT, runCli, temporaryFolder } from '../support/cli.js';
import { problemModule, SMALL_PLAN, setUp, startCli, storedLines, storedRuns, until } from './support.js';

const PLAN = { ...SMALL_PLAN, problems: ['zdt1'], indicators: ['igd'] };

function edit(path, change) {
  writeFileSync(path, change(readFileSync(path, 'utf8')));
}

/** The stored study of the first folder format: six runs, with its plan beside it. */
function copyFixture() {
  const out = temporaryFolder();
  cpSync(join(ROOT, 'test/fixtures/study-v1'), out, { recursive: true });
  return { out, plan: JSON.parse(readFileSync(join(out, 'plan.json'), 'utf8')) };
}

async function finishedStudy() {
  const { out } = setUp({});
  await runStudy(PLAN, { out });
  return out;
}

/** Its built-in runs finish; those of its module wait until the file "go" exists. */
function gatedStudy() {
  const gate = problemModule({
    before: "import { existsSync } from 'node:fs';\nlet isOpen;",
    evaluate: `async ([x]) => {
      while (!(isOpen ||= existsSync(new URL('go', import.meta.url)))) await new Promise((wake) => setTimeout(wake, 10));
      return [x * x, (x - 2) ** 2];
    }`,
  });
  return setUp({ ...PLAN, problems: ['zdt1', './gate.mjs'] }, { 'gate.mjs': gate });
}

test('after kill -9 the same command does only what is missing', async () => {
  const { command, out, write, planPath } = gatedStudy();
  const victim = startCli(command);
  await until(() => storedLines(out).length === 6);
  victim.child.kill('SIGKILL');
  await victim.exit;
  const before = storedLines(out);

  write('go', '');
  expect(runCli(command).status).toBe(0);
  expect(storedLines(out).slice(0, 6)).toEqual(before);
  const undisturbed = temporaryFolder();
  await runStudy(planPath, { out: undisturbed });
  expect(storedRuns(out)).toEqual(storedRuns(undisturbed));
  expect(readdirSync(out).filter((name) => name.startsWith('.lock'))).toEqual([]);
});

test('a second process on the folder is refused and the first is not disturbed', async () => {
  const { command, out, write } = gatedStudy();
  const first = startCli(command);
  await until(() => storedLines(out).length > 0);
  const second = runCli(command);
  expect(second.status).toBe(2);
  expect(second.stderr).toContain(`in use by process ${first.child.pid}`);
  write('go', '');
  expect(await first.exit).toBe(0);
  expect(storedLines(out)).toHaveLength(12);
});

test.each([
  ['cut in the middle', (text) => text.slice(0, -200)],
  ['without its newline', (text) => text.slice(0, -1)],
  ['cut and closed by an editor', (text) => `${text.slice(0, -200)}\n\n`],
  ['ending in zeros', (text) => text.slice(0, -200) + '\0'.repeat(200)],
])('a last line %s is done again', async (_, tear) => {
  const out = await finishedStudy();
  const [lines, runs] = [storedLines(out), storedRuns(out)];
  edit(join(out, 'runs.jsonl'), tear);
  await runStudy(PLAN, { out });
  expect(storedLines(out).slice(0, -1)).toEqual(lines.slice(0, -1));
  expect(storedRuns(out)).toEqual(runs);
});

test.each([
  [{ evaluations: 700 }, 'problems[0].evaluations was 600 and is now 700'],
  [
    { problems: [{ name: 'zdt1', variables: 5, label: 'zdt1' }] },
    'problems[0].variables was 30 and is now 5',
  ],
  [{ problems: ['zdt2'] }, 'problems no longer holds "zdt1"'],
  [
    { algorithms: [PLAN.algorithms[1], { name: 'cmpso', archive: 50, label: 'cmpso' }] },
    'algorithms[1].archive was not set and is now 50',
  ],
  [{ indicators: ['gd'] }, 'indicators was ["igd"] and is now ["gd"]'],
  [{ firstSeed: 2 }, 'firstSeed was 1'],
  [{ runs: 2 }, 'runs was 3'],
])('a plan changed by %j is refused and the runs are kept', async (change, message) => {
  const out = await finishedStudy();
  const lines = storedLines(out);
  await expect(runStudy({ ...PLAN, ...change }, { out })).rejects.toThrow(message);
  expect(storedLines(out)).toEqual(lines);
});

test('a study that grows keeps its runs and equals one planned so from the start', async () => {
  const [out, fresh] = [await finishedStudy(), temporaryFolder()];
  const lines = storedLines(out);
  const grown = {
    ...PLAN,
    problems: ['zdt2', 'zdt1'],
    algorithms: ['smpso', ...PLAN.algorithms],
    runs: 4,
    test: 'welch',
  };
  const { times, ...expected } = await runStudy(grown, { out: fresh });
  expect(await runStudy(grown, { out })).toMatchObject(expected);
  expect(storedLines(out).slice(0, 6)).toEqual(lines);
});

test.each(['problem.mjs', 'shift.mjs'])(
  'an edit to %s, which the problem is made of, is noticed',
  async (name) => {
    const { planPath, out, folder } = setUp(
      { ...PLAN, problems: ['./problem.mjs'] },
      {
        'problem.mjs': problemModule({
          before: "import shift from './shift.mjs';",
          evaluate: '([x]) => [x * x, (x - shift) ** 2]',
        }),
        'shift.mjs': 'export default 2;',
      },
    );
    await runStudy(planPath, { out });
    edit(join(folder, name), (text) => text.replace(/2(?=[\];])/, '3'));
    await expect(runStudy(planPath, { out })).rejects.toThrow(
      'problems[0].module, or a file that it imports, has been edited',
    );
  },
);

test('a folder of format version 1 still gives its report, without a run', async () => {
  const { out, plan } = copyFixture();
  const lines = storedLines(out);
  const { comparisons, done } = await runStudy(plan, { out });
  expect(done).toBe(6);
  expect(storedLines(out)).toEqual(lines);
  const values = storedRuns(out)
    .slice(0, 3)
    .map(({ indicators }) => indicators.igd);
  expect(comparisons[0].rows[0].cells[0].median).toBe(values.sort((a, b) => a - b)[1]);
});

test.each([
  [
    'a newer format',
    'study.json',
    (text) => text.replace('"formatVersion": 1', '"formatVersion": 2'),
    /format version 2/,
  ],
  ['a cut manifest', 'study.json', (text) => text.slice(0, 40), /study.json must say what the runs/],
  ['damage before the last line', 'runs.jsonl', (text) => text.replace('\n{', '\n?'), /line 2, is damaged/],
  ['a stray run', 'runs.jsonl', (text) => text.replace('"seed":1', '"seed":99'), /is a run of another study/],
])('a folder with %s is refused and left as it is', async (_, name, change, message) => {
  const { out, plan } = copyFixture();
  edit(join(out, name), change);
  const content = readFileSync(join(out, name), 'utf8');
  await expect(runStudy(plan, { out })).rejects.toThrow(message);
  expect(readFileSync(join(out, name), 'utf8')).toBe(content);
});

test('a plan that is itself called study.json is not overwritten', async () => {
  const { folder } = setUp({}, { 'study.json': JSON.stringify(PLAN) });
  const path = join(folder, 'study.json');
  await expect(runStudy(path, { out: folder })).rejects.toThrow('not the file that a study keeps there');
  expect(JSON.parse(readFileSync(path, 'utf8'))).toEqual(PLAN);
});

test('runs without their manifest are not adopted', async () => {
  const { out, plan } = copyFixture();
  rmSync(join(out, 'study.json'));
  await expect(runStudy(plan, { out })).rejects.toThrow('study.json must say what the runs beside it are');
});

test('a module without a stored run may be mended or dropped, and one with runs only by redo', async () => {
  const broken = problemModule({ evaluate: "() => { throw new Error('typo'); }" });
  const plan = { ...PLAN, problems: ['zdt1', './a.mjs', './b.mjs'] };
  const { planPath, out, write } = setUp(plan, { 'a.mjs': broken, 'b.mjs': `${broken}\n` });
  expect((await runStudy(planPath, { out })).failed).toHaveLength(12);
  const builtIn = storedLines(out);

  write('a.mjs', problemModule());
  write('plan.json', JSON.stringify({ ...plan, problems: ['zdt1', './a.mjs'], timeLimitMs: 500_000 }));
  expect(await runStudy(planPath, { out })).toMatchObject({ done: 12, failed: [] });
  const mended = storedLines(out).slice(6);

  write('a.mjs', problemModule({ evaluate: '([x]) => [x, -x]' }));
  await expect(runStudy(planPath, { out })).rejects.toThrow(/problems\[1\].module.* has been edited.*--redo/);
  expect(await runStudy(planPath, { out, redo: true })).toMatchObject({ done: 12, failed: [] });
  expect(storedLines(out).slice(0, 6)).toEqual(builtIn);
  expect(storedLines(join(out, 'superseded/1'))).toEqual(mended);
  expect(storedRuns(out)[0].f).toEqual(storedRuns(out)[0].x.map(([x]) => [x, -x]));
});

test.skipIf(process.platform === 'win32')(
  'a full disk ends the study with whole lines, and it goes on later',
  () => {
    const { command, out } = setUp({ ...PLAN, runs: 20 });
    const limited = ['-c', 'ulimit -f 16 && exec "$@"', 'sh', process.execPath, CLI, ...command];
    const { status, stderr } = spawnSync('sh', limited, { encoding: 'utf8' });
    expect([status, stderr]).toEqual([
      1,
      expect.stringMatching(/runs.jsonl could not be written: file too large/),
    ]);
    const text = readFileSync(join(out, 'runs.jsonl'), 'utf8');
    expect(text).toMatch(/\}\n$/);
    expect(runCli(command).status).toBe(0);
    expect(storedLines(out)).toHaveLength(40);
    expect(storedLines(out).join('\n').startsWith(text)).toBe(true);
  },
);

/** As in a container: the command is process 1 of a namespace of its own, under the same host name. */
const CONTAINER = ['unshare', '--user', '--map-root-user', '--pid', '--kill-child'];
const hasNamespaces = spawnSync(CONTAINER[0], [...CONTAINER.slice(1), 'true']).status === 0;

test.skipIf(!hasNamespaces)(
  'a study in a second container is refused, until the first is killed',
  async () => {
    const { command, out, write } = gatedStudy();
    const first = startCli(command, CONTAINER);
    await until(() => storedLines(out).length === 6);
    const second = startCli(command, CONTAINER);
    expect([await second.exit, second.output]).toEqual([2, expect.stringContaining('in use by process 1 ')]);
    first.child.kill('SIGKILL');
    await first.exit;
    write('go', '');
    expect(await startCli(command, CONTAINER).exit).toBe(0);
    expect(storedLines(out)).toHaveLength(12);
  },
);

test('a study whose claim on the folder is gone stores nothing more', async () => {
  const { command, out, write } = gatedStudy();
  const study = startCli(command);
  await until(() => storedLines(out).length === 6);
  rmSync(
    join(
      out,
      readdirSync(out).find((name) => name.startsWith('.lock')),
    ),
  );
  write('go', '');
  expect([await study.exit, study.output]).toEqual([1, expect.stringContaining('taken over')]);
  expect(storedLines(out)).toHaveLength(6);
});
