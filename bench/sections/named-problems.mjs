// What a problem by name costs over the same problem in the array form: 10 variables, one limit and one extra output,
// searched by NSGA-II. Then the memory of one long run by name, after a garbage collection at each mark.
import { setTimeout as sleep } from 'node:timers/promises';
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { optimize, optimizeAsync } from '../../dist/index.js';
import { formatFigure, interleave, samplerOf } from '../build/shared.mjs';
import { timeCell } from '../compare.mjs';
import { grouped, table } from '../tables.mjs';

const NAMES = [...'abcdefghij'];
const EVALUATIONS = 20_000;
const KNOWN_DESIGNS = 100_000;
const MARKS = [2e6, 4e6, 7e6, 1e7];

const byName = {
  variables: Object.fromEntries(NAMES.map((name) => [name, { lower: 0, upper: 1 }])),
  objectives: { first: 'min', second: 'min' },
  constraints: { rest: { max: 8 } },
  evaluate({ a, b, c, d, e, f, g, h, i, j }) {
    const rest = 1 + b + c + d + e + f + g + h + i + j;
    return { first: a, second: rest - Math.sqrt(a * rest), rest, note: 'ok' };
  },
};

const asArrays = {
  variables: Object.values(byName.variables),
  objectives: 2,
  constraints: 1,
  evaluate([a, b, c, d, e, f, g, h, i, j]) {
    const rest = 1 + b + c + d + e + f + g + h + i + j;
    return { f: [a, rest - Math.sqrt(a * rest)], g: [rest / 8 - 1] };
  },
};

function knownSampler() {
  const known = [];
  const onEvaluation = (design) => known.push(design);
  optimize({ problem: byName, algorithm: 'nsga2', evaluations: KNOWN_DESIGNS, seed: 1, onEvaluation });
  return samplerOf(() => optimize({ problem: byName, known, evaluations: 1, seed: 1 }));
}

async function megabytesAt(marks) {
  setFlagsFromString('--expose-gc');
  const collectGarbage = runInNewContext('gc');
  const megabytes = [];
  async function onGeneration({ evaluations }) {
    if (evaluations < marks[megabytes.length]) return;
    collectGarbage();
    // Buffers are freed on another thread.
    await sleep(50);
    const { heapUsed, external } = process.memoryUsage();
    megabytes.push((heapUsed + external) / 2 ** 20);
  }
  await optimizeAsync({
    problem: byName,
    algorithm: 'smpso',
    evaluations: marks.at(-1),
    seed: 1,
    onGeneration,
  });
  return megabytes;
}

export default async function measure(effort, targets) {
  const run = (problem) =>
    samplerOf(() => optimize({ problem, algorithm: 'nsga2', evaluations: EVALUATIONS, seed: 1 }));
  const [arrays, named] = interleave([asArrays, byName].map(run), effort);
  const scale = 1000 / EVALUATIONS;
  const added = (named.medianMs - arrays.medianMs) * scale;
  targets.atMost('the named form over the array form', added, 2, ' µs');
  const [known] = interleave([knownSampler()], { ...effort, leastSamples: effort.isQuick ? 1 : 3 });
  targets.atMost(`${grouped(KNOWN_DESIGNS)} known designs`, known.medianMs, 1000, ' ms');
  const marks = MARKS.map((mark) => (effort.isQuick ? mark / 100 : mark));
  const megabytes = await megabytesAt(marks);
  targets.atMost('memory at the last mark over the first', megabytes.at(-1) / megabytes[0], 1.1);
  return [
    table(
      [
        'Array form, µs an evaluation',
        'By name',
        'Added',
        `Loading ${grouped(KNOWN_DESIGNS)} known designs, ms`,
      ],
      [[timeCell(arrays, scale), timeCell(named, scale), formatFigure(added), timeCell(known)]],
    ),
    table(['Evaluations so far', ...marks.map(grouped)], [['MB in use', ...megabytes.map(Math.round)]]),
  ].join('\n\n');
}
