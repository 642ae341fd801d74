// Sums up `pareto-swarm bench` by family.
import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { formatRatio } from '../build/shared.mjs';
import { table } from '../tables.mjs';

const CLI = fileURLToPath(new URL('../../dist/node/cli.js', import.meta.url));
const EXACT_FROM_FOUR_OBJECTIVES = /^hypervolume\/exact-front-([4-9]|\d\d)x/;

export default function measure({ budgetMs, isQuick }, targets) {
  const flags = ['--json', '--no-cold', ...(isQuick ? ['--budget-ms', String(budgetMs)] : [])];
  const { cases, geometricMeans } = JSON.parse(execFileSync(process.execPath, [CLI, 'bench', ...flags]));
  const ratiosOf = (pattern) => cases.filter(({ id }) => pattern.test(id)).map(({ ratio }) => ratio);
  targets.atLeast('whole runs, geometric mean', geometricMeans.runs, 2);
  targets.atLeast(
    'hypervolume from 4 objectives, least',
    Math.min(...ratiosOf(EXACT_FROM_FOUR_OBJECTIVES)),
    5,
  );
  targets.atLeast('every case, least', Math.min(...ratiosOf(/./)), 1);
  const rows = [...new Set(cases.map(({ family }) => family))].map((family) => {
    const ratios = ratiosOf(new RegExp(`^${family}/`));
    return [
      family,
      ratios.length,
      ...[Math.min(...ratios), geometricMeans[family], Math.max(...ratios)].map(formatRatio),
    ];
  });
  return table(['Family', 'Cases', 'JS ÷ WASM, least', 'Geometric mean', 'Most'], rows);
}
