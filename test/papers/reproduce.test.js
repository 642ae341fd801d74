import { describe, expect, test } from 'vitest';
import { createProblem, igd } from '../../src/index.js';
import { cellsOf, PAPER_NAMES, PAPERS } from '../../src/papers/index.js';
import { judge } from '../../src/papers/reproduce.js';
import { runTrial } from '../../src/papers/trial.js';
import { resolveRun } from '../../src/run/options.js';
import { runCli } from '../support/cli.js';

function findCell(paper, algorithm, problem, objectives) {
  return cellsOf(paper).find(
    (cell) => cell.algorithm === algorithm && cell.problem === problem && cell.objectives === objectives,
  );
}

describe("the published figures are met, by each paper's rule and with seeds from 1", () => {
  test.each([
    ['cmpso', 'cmpso', 'zdt1', 2, 10],
    ['cmpso', 'cmpso', 'zdt2', 2, 10],
    ['cmpso', 'cmpso', 'dtlz2', 2, 5],
    ['cmpso', 'cmpso', 'wfg4', 2, 5],
    ['cmpso', 'cmpso-no-els', 'zdt1', 2, 5],
    ['cpso', 'cpso', 'dtlz1', 5, 3],
    ['cpso', 'cpso', 'dtlz2', 10, 3],
    ['cpso', 'cpso', 'wfg4', 5, 3],
    ['mmopso', 'mmopso', 'schaffer', 2, 3],
    ['mmopso', 'mmopso', 'fonseca', 2, 3],
    ['mmopso', 'mmopso', 'zdt1', 2, 3],
    ['mmopso', 'mmopso', 'zdt4', 2, 3],
    ['nmpso', 'nmpso', 'dtlz2', 4, 3],
    ['nmpso', 'nmpso', 'dtlz3', 4, 3],
    ['nmpso', 'nmpso', 'wfg4', 4, 3],
    ['cmpso', 'nsga2', 'zdt1', 2, 5],
    ['mmopso', 'nsga2', 'zdt3', 2, 3],
    ['mmopso', 'nsga2', 'fonseca', 2, 3],
    ['mmopso', 'nsga2', 'dtlz6', 3, 2],
    ['cpso', 'nsga3', 'dtlz2', 5, 2],
    ['cpso', 'nsga3', 'dtlz1', 5, 2],
    ['nmpso', 'nsga3', 'dtlz2', 4, 2],
    ['mmopso', 'moead', 'zdt1', 2, 5],
    ['mmopso', 'moead', 'fonseca', 2, 3],
    ['mmopso', 'moead', 'wfg5', 2, 3],
    ['mmopso', 'moead', 'wfg3', 2, 3],
    ['mmopso', 'smpso', 'zdt1', 2, 3],
    ['mmopso', 'smpso', 'zdt4', 2, 3],
    ['mmopso', 'smpso', 'fonseca', 2, 3],
  ])('%s paper: %s on %s with %i objectives, %i runs', (paper, algorithm, problem, objectives, runs) => {
    const cell = findCell(paper, algorithm, problem, objectives);
    const values = Array.from({ length: runs }, (_, run) => runTrial({ paper, cell, seed: run + 1 }));
    const { verdict, mean, limit } = judge(paper, cell, values);
    expect(verdict, `mean ${mean}, limit ${limit}`).toBe('met');
  });
});

test('the four algorithms have 123 sound cells, and every cell has valid settings', () => {
  const own = PAPER_NAMES.flatMap((paper) =>
    cellsOf(paper).filter((cell) => cell.algorithm === paper && !PAPERS[paper].erratum(cell)),
  );
  expect(own).toHaveLength(123);
  for (const paper of PAPER_NAMES) {
    for (const cell of cellsOf(paper)) {
      expect(resolveRun(PAPERS[paper].setting(cell)).problem.objectives).toBe(cell.objectives);
    }
  }
});

test.each(['cmpso', 'mmopso'])(
  "the two-objective reference sets of the %s paper lie on the catalogue's fronts",
  (paper) => {
    for (const cell of cellsOf(paper).filter(
      ({ algorithm, objectives }) => algorithm === paper && objectives === 2,
    )) {
      const front = createProblem(PAPERS[paper].setting(cell).problem).front(5000);
      expect(igd(front, { front: PAPERS[paper].referencePoints(cell) }), cell.problem).toBeLessThan(2e-3);
    }
  },
);

test('a verdict follows the rule, in the direction of the indicator', () => {
  const cell = { algorithm: 'any', problem: 'dtlz2', published: { mean: 1, sd: 0.1 } };
  const verdicts = (paper, means) => means.map((mean) => judge(paper, cell, [mean]).verdict);
  expect(verdicts('cpso', [0.1, 1.29, 1.31])).toEqual(['met', 'met', 'missed']);
  expect(verdicts('nmpso', [0.78, 0.8, 2])).toEqual(['missed', 'met', 'met']);
  expect(judge('cpso', { ...cell, problem: 'wfg6' }, [1]).verdict).toBe('erratum');
  expect(judge('cmpso', { ...cell, published: { mean: 1, sd: null } }, [1, 2, 3]).limit).toBe(3.1);
});

test('the command filters problems, adds the ablations and gives every value as JSON', () => {
  const { cells } = JSON.parse(
    runCli(['reproduce', 'cmpso', '--runs', '2', '--problems', 'zdt6', '--ablations', '--json']).stdout,
  );
  expect(cells.map(({ algorithm }) => algorithm)).toEqual([
    'cmpso',
    'cmpso-no-els',
    'cmpso-no-archive-guide',
  ]);
  expect(cells[1].values[1]).toBe(runTrial({ paper: 'cmpso', cell: cells[1], seed: 2 }));
});

test('the command says where it estimates and why a figure is an erratum', () => {
  const { stdout } = runCli([
    'reproduce',
    'nmpso',
    '--runs',
    '1',
    '--problems',
    'dtlz4',
    '--objectives',
    '4,10',
  ]);
  expect(stdout).toMatch(/dtlz4 +4 +0\.2254 \(3\.9e-3\) +0\.7\d+ +erratum/);
  expect(stdout).toMatch(/dtlz4 +10 .* ≈ +erratum/);
  expect(stdout).toContain('estimated from 100000 samples');
  expect(stdout).toContain("Erratum on dtlz4: The paper normalises by dtlz5's nadir");
});

test.each([
  [['nmspo'], 'did you mean "nmpso"'],
  [['cpso', '--problems', 'zdt1'], 'the paper has no figure for "zdt1"'],
  [['cpso', '--objectives', '3'], 'choose from 5, 10'],
  [['cpso', '--ablations'], 'only the cmpso paper'],
  [['cpso', '--runs', '0'], 'runs must be an integer from 1'],
])('reproduce %j is refused', (parameters, message) => {
  expect(runCli(['reproduce', ...parameters])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining(message),
  });
});
