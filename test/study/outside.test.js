import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { runStudy } from '../../dist/node/node.js';
import { setUp } from './support.js';

const ZDT1 = { name: 'zdt1', reference: [4, 4] };

function study(algorithms, files, change = {}) {
  const { planPath, out } = setUp(
    { problems: [ZDT1], algorithms, indicators: ['hypervolume'], ...change },
    files,
  );
  return { out, report: runStudy(planPath, { out }) };
}

const volumesIn = (out) =>
  readFileSync(join(out, 'runs.csv'), 'utf8')
    .trim()
    .split('\n')
    .slice(1)
    .map((line) => Number(line.split(',')[3]));

test('each set of each matching file is a run, beside runs of another count', async () => {
  const { out, report } = study(
    [
      { label: 'theirs', results: 'theirs/{problem}/FUN*.tsv' },
      { name: 'nsga2', population: 4 },
    ],
    {
      'theirs/zdt1/FUN10.tsv': '1\t2\n2\t1\n3\t3\n\n3\t3\n',
      'theirs/zdt1/FUN2.tsv': '0\t0\n',
      'theirs/zdt1/VAR2.tsv': '9\t9\n',
    },
    { problems: [ZDT1, 'zdt2'], runs: 2, evaluations: 40 },
  );
  const { comparisons, total, notes, times } = await report;
  expect(volumesIn(out).slice(0, 3)).toEqual([16, 8, 1]);
  expect(comparisons[0].rows.map(({ cells }) => cells.map(({ runs }) => runs))).toEqual([
    [3, 2],
    [0, 2],
  ]);
  expect(total).toBe(4);
  expect(times[0].cells).toMatchObject([{ algorithm: 'nsga2 population=4', runs: 2 }]);
  expect(notes).toEqual(
    expect.arrayContaining([
      'theirs on zdt1: 3 runs read from files.',
      'theirs on zdt2: no file matches.',
      'theirs/zdt1/FUN10.tsv: dominated points were left out.',
    ]),
  );
});

test.each([
  ['a label with signs of its own', '{problem}/*.csv', 'a (b) [c]*/1.csv'],
  ["another tool's letter case", 'data/{name}.{objectives}D/FUN*.csv', 'data/ZDT1.2D/FUN0.csv'],
  ['a folder beside the plan, at any depth', './{name}/**/*.{csv,txt}', 'zdt1/x/y/1.txt'],
])('a pattern finds %s', async (_, results, path) => {
  const problems = [{ ...ZDT1, label: 'a (b) [c]*' }];
  const { out, report } = study([{ label: 'theirs', results }], { [path]: '1,1\n' }, { problems });
  await report;
  expect(volumesIn(out)).toEqual([9]);
});

test('columns go by name or as the plan picks them, and a run without a feasible point scores worst', async () => {
  const { out, report } = study(
    [
      { label: 'named', results: 'named.csv' },
      { label: 'picked', results: 'picked.txt', columns: [3, 1] },
    ],
    { 'named.csv': 'seed,f2,f1,feasible\n1,0,2,true\n2,0,0,false\n', 'picked.txt': '0 7 2\n' },
    { problems: [{ name: 'zdt1', reference: [3, 5] }] },
  );
  await report;
  expect(volumesIn(out)).toEqual([5, 0, 5]);
});

test.each([
  ['*.tsv', /^algorithms\[0\].results: no file matches for any problem/],
  ['{problme}.csv', /\{problme\} is unknown; did you mean "problem"/],
  ['fine.csv', /fine.csv matches for both zdt1 and zdt2/],
  ['wide.csv', /wide.csv: .*objectives/],
  ['opposed.csv', /opposed.csv: it maximises "f2", which zdt1 minimises/],
  ['damaged.csv', /damaged.csv: .*line 2/],
])('the results %s are refused with the cause', async (results, message) => {
  const files = {
    'fine.csv': '1,1\n',
    'wide.csv': '1,1,1\n',
    'opposed.csv': 'min:f1,max:f2\n1,1\n',
    'damaged.csv': '1,1\n2,?!\n3,0\n',
  };
  await expect(
    study([{ label: 'theirs', results }], files, { problems: ['zdt1', 'zdt2'] }).report,
  ).rejects.toThrow(message);
});
