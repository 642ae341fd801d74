// What a new process pays for importing the library and for its first run, and the size of the bundle.
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { formatFigure, interleave, samplerOf } from '../build/shared.mjs';
import { timeCell } from '../compare.mjs';
import { table } from '../tables.mjs';

const BUNDLE = new URL('../../dist/index.js', import.meta.url);
const IMPORT = `import { optimize } from ${JSON.stringify(BUNDLE)};`;
const firstRun = (algorithm) =>
  `${IMPORT} optimize({ problem: 'zdt1', algorithm: '${algorithm}', evaluations: 5000, seed: 1 });`;
const TARGET_MS = 100;
const TARGET_KILOBYTES = 130;

export default function measure(effort, targets) {
  const start = (source) =>
    samplerOf(() => execFileSync(process.execPath, ['--input-type=module', '--eval', source]));
  const [bare, imported, swarm, auto] = interleave(
    ['0', IMPORT, firstRun('mmopso'), firstRun('auto')].map(start),
    {
      ...effort,
      leastSamples: 3 * effort.leastSamples,
    },
  );
  const extraMs = ({ medianMs }) => medianMs - bare.medianMs;
  const kilobytes = gzipSync(readFileSync(BUNDLE)).length / 1000;
  targets.atMost('import and a first run of mmopso', extraMs(swarm), TARGET_MS, ' ms');
  targets.atMost('dist/index.js, gzipped', kilobytes, TARGET_KILOBYTES, ' KB');
  const rows = [
    ['Bare Node', timeCell(bare), ''],
    ...[
      ['Import', imported],
      ['Import and 5,000 evaluations of zdt1 by mmopso', swarm],
      ['The same by auto', auto],
    ].map(([label, timing]) => [label, timeCell(timing), formatFigure(extraMs(timing))]),
  ];
  const size = `\`dist/index.js\`, WASM included, is ${formatFigure(kilobytes)} KB gzipped.`;
  return `${table(['Process', 'ms', 'More than bare Node'], rows)}\n\n${size}`;
}
