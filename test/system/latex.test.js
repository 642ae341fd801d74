import { spawnSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { ALGORITHM_NAMES } from '../../dist/index.js';
import { runStudy } from '../../dist/node/node.js';
import { problemModule, setUp } from '../study/support.js';

test('the LaTeX report compiles and fits the page, with every algorithm, awkward names and failed runs', async () => {
  const ascii = String.fromCharCode(...Array.from({ length: 95 }, (_, index) => 32 + index)).replace(
    /[a-z\d]/gi,
    '',
  );
  const plan = {
    title: `${ascii} \\end{document}`,
    problems: [
      { name: 'zdt1', label: `[1] ${ascii}` },
      { name: 'zdt2', label: '* Träger ßøÆł çšå αςω Ж 梁 🙂' },
      './broken.mjs',
    ],
    algorithms: ALGORITHM_NAMES.map((name) => ({ name, label: `${name}_&^#$%` })),
    runs: 2,
    evaluations: 1000,
  };
  const broken = problemModule({ evaluate: "() => { throw new Error('C:\\\\undefined\\n{ 100%'); }" });
  const { planPath, out } = setUp(plan, { 'broken.mjs': broken });
  expect((await runStudy(planPath, { out })).failed).toHaveLength(2 * ALGORITHM_NAMES.length);

  const flags = ['-interaction=nonstopmode', '-halt-on-error', '-no-shell-escape', 'report.tex'];
  const { error, status, stdout } = spawnSync('pdflatex', flags, { cwd: out, encoding: 'utf8' });
  expect(error).toBeUndefined();
  expect(stdout).toContain('Output written on report.pdf');
  expect(stdout).not.toContain('Overfull');
  expect(status).toBe(0);
});
