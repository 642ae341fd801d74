// The default algorithm: long runs beside pagmo's particle swarm `nspso` on the same problem and budget, a short run in
// which every point is screened, both backends, and the growth in time when one size of a run is multiplied by ten.
import { createProblem, optimize } from '../../dist/index.js';
import { describeProblem, formatFigure, formatRatio, interleave, samplerOf } from '../build/shared.mjs';
import { besidePagmo, sortUnitSampler } from '../compare.mjs';
import { pagmoSampler, problemParameters } from '../pagmo.mjs';
import { grouped, table } from '../tables.mjs';

const RUNS = [
  { problem: { name: 'zdt1' }, evaluations: 100_000, population: 200, target: 7 },
  { problem: { name: 'dtlz2', objectives: 10 }, evaluations: 100_000, population: 276, target: 6 },
  { problem: { name: 'dtlz2', objectives: 3 }, evaluations: 1000, mostSortUnits: 8 },
];
const MIN_GAIN_OVER_JS = 2;
const FACTOR = 10;
const MAX_SAMPLES = 2;

function race({ problem, evaluations, population, target, mostSortUnits }, effort, targets) {
  const label = describeProblem(problem);
  const gauge = population
    ? pagmoSampler(['nspso', ...problemParameters(createProblem(problem)), population, evaluations])
    : sortUnitSampler();
  const ours = ['wasm', 'js'].map((backend) =>
    besidePagmo(() => optimize({ problem, algorithm: 'auto', evaluations, seed: 1, backend })),
  );
  // pagmo takes seconds and needs no warming up, so it runs once.
  const sides = population ? ours : [...ours, gauge];
  const [wasm, js, theirs = gauge(0)] = interleave(sides, effort).map(({ minimumMs }) => minimumMs);
  if (population) targets.atLeast(`auto on ${label}, against nspso`, theirs / wasm, target);
  else targets.atMost(`auto on ${label}, all screened`, wasm / theirs, mostSortUnits, ' sort units');
  targets.atLeast(`auto on ${label}, WASM against JS`, js / wasm, MIN_GAIN_OVER_JS);
  const peer = population ? [formatFigure(theirs), formatRatio(theirs / wasm)] : ['', ''];
  return [label, grouped(evaluations), formatFigure(wasm), ...peer, formatFigure(js), formatRatio(js / wasm)];
}

/** DTLZ2, with constraints that each cut a corner off the box. */
function constrainedRun({ objectives, variables, constraints, archive, evaluations }) {
  const sphere = createProblem({ name: 'dtlz2', objectives, variables });
  function evaluateBatch(x, f, g, rows) {
    f.set(sphere.evaluateBatch(x));
    for (let row = 0; row < rows; row++) {
      for (let k = 0; k < constraints; k++) {
        const other = 1 + (k % (variables - 1));
        g[row * constraints + k] = x[row * variables] + x[row * variables + other] - 1.3;
      }
    }
  }
  const bounds = Array(variables).fill({ lower: 0, upper: 1 });
  const problem = { variables: bounds, objectives, constraints, evaluateBatch };
  return () => optimize({ problem, algorithm: { name: 'auto', archive }, evaluations, seed: 1 });
}

const USUAL_SIZES = { evaluations: 25_000, variables: 15, constraints: 3, archive: 200 };

function growth(objectives, effort, targets) {
  const usual = { ...USUAL_SIZES, objectives };
  const sizes = Object.keys(USUAL_SIZES);
  const runs = [usual, ...sizes.map((size) => ({ ...usual, [size]: FACTOR * usual[size] }))];
  const [base, ...enlarged] = interleave(runs.map(constrainedRun).map(samplerOf), effort);
  const ratios = enlarged.map(({ minimumMs }) => minimumMs / base.minimumMs);
  for (const [i, size] of sizes.entries())
    targets.atMost(`auto, ${objectives} objectives, ten times the ${size}`, ratios[i], FACTOR);
  return [objectives, formatFigure(base.minimumMs), ...ratios.map(formatRatio)];
}

export default function measure(wanted, targets) {
  const effort = { ...wanted, leastSamples: Math.min(wanted.leastSamples, MAX_SAMPLES) };
  return [
    table(
      ['Problem', 'Evaluations', 'WASM ms', '`nspso` ms', 'Ratio', 'JS ms', 'Ratio'],
      RUNS.map((run) => race(run, effort, targets)),
    ),
    table(
      [
        'Objectives of a constrained DTLZ2',
        'ms',
        ...Object.entries(USUAL_SIZES).map(([size, usual]) => `${size}: ${grouped(usual)} × ${FACTOR}`),
      ],
      [3, 5].map((objectives) => growth(objectives, effort, targets)),
    ),
  ].join('\n\n');
}
