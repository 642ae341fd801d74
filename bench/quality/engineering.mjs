// Problems with the habits of engineering models: mixed units, integers, constraints, penalties and failures.
// Their ideals and nadirs come from long runs, except those of `wide` and `logs`.
import { ellipsoids, fromOne, sum } from './rotated.mjs';

const real = (lower, upper) => ({ lower, upper });
const whole = (lower, upper) => ({ type: 'integer', lower, upper });
const excess = (g) => sum(g, (value) => Math.max(0, value));

function define(variables, constraints, evaluate, ideal, nadir) {
  return { problem: { variables, objectives: ideal.length, constraints, evaluate }, ideal, nadir };
}

function slab() {
  const { variables, evaluate } = ellipsoids(6, [1, 1]).problem;
  const within = (x) => ({ f: evaluate(x), g: [Math.abs(sum(x) - 6) - 0.05] });
  return define(variables, 1, within, [11.4, 10.9], [53.7, 59.7]);
}

function iBeam([a, b, c, d]) {
  const h = a - 2 * d;
  const inertia = c * h ** 3 + 2 * b * d * (4 * d * d + 3 * a * h);
  const stress = (180_000 * a) / inertia + (15_000 * b) / (h * c ** 3 + 2 * d * b ** 3);
  return [2 * b * d + c * h, 60_000 / inertia, Math.max(0, stress - 16)];
}

/** A cantilever of five steps: their widths, then their heights. */
function cantilever(x) {
  const f = [0, 0];
  const g = [];
  [61, 37, 19, 7, 1].forEach((weight, i) => {
    const [width, height] = [x[i], x[5 + i]];
    f[0] += 100 * width * height;
    f[1] += (1e4 * weight) / (width * height * height * height);
    g.push((3e7 * (5 - i)) / (14_000 * width * height * height) - 1, height / (20 * width) - 1);
  });
  return { f, g };
}

function steps(constraints, change, kind = real, ideal = [63_200, 0.91], nadir = [163_000, 2.86]) {
  const variables = fromOne(10, (i) => (i <= 5 ? kind(1, 5) : kind(30, 65)));
  return define(variables, constraints, (x) => change(cantilever(x)), ideal, nadir);
}

function coil([d, D, turns]) {
  return {
    f: [(turns + 2) * D * d * d, D / d ** 3],
    g: [
      1 - (D ** 3 * turns) / (71_785 * d ** 4),
      (4 * D * D - d * D) / (12_566 * (D * d ** 3 - d ** 4)) + 1 / (5108 * d * d) - 1,
      1 - (140.45 * d) / (D * D * turns),
      (D + d) / 1.5 - 1,
    ],
  };
}

function spring(constraints, change, ideal, nadir) {
  const variables = [real(0.05, 0.24), real(0.25, 1.3), whole(2, 15)];
  return define(variables, constraints, (x) => change(coil(x)), ideal, nadir);
}

/** Quadratic response surfaces. The last objective is the violation of three more. */
function surface(count, ideal, nadir) {
  const objectives = ideal.length;
  const terms = fromOne(objectives + 2, (k) =>
    fromOne(count, (i) => [
      Math.sin(k * k * i + k),
      0.5 * Math.sin(3 * k * i * i + 1),
      0.3 * Math.sin(5 * k * i + 2),
    ]),
  );
  function evaluate(x) {
    const s = terms.map((row) => sum(row, (t, i) => x[i] * (t[0] + t[1] * x[(i + 1) % count] + t[2] * x[i])));
    const scaled = s.slice(0, objectives - 1).map((value, k) => 10 ** (k % 4) * value);
    return [...scaled, excess(s.slice(objectives - 1))];
  }
  return define(Array(count).fill(real(-1, 1)), 0, evaluate, ideal, nadir);
}

const NINE_DECADES = Array(4).fill(real(1e-6, 1e3));

function wide(x) {
  const f = [sum(x, (value, i) => (i + 1) * value), sum(x, (value) => 1 / value)];
  return { f, g: [f[0] / 0.5 - 1, f[1] / 1000 - 1] };
}

const logs = (x) => [
  sum(x, (value) => (Math.log10(value) + 1) ** 2),
  sum(x, (value, i) => (Math.log10(value) - i / 2) ** 2),
];

// biome-ignore format: one problem a line
export const ENGINEERING = {
  slab,
  'ibeam-3': () => define([real(10, 80), real(10, 50), real(0.9, 5), real(0.9, 5)], 0, iBeam, [25.4, 0.0059, 0], [850, 12, 428]),
  steps: () => steps(10, (values) => values),
  'steps-int': () => steps(0, ({ f, g }) => [f[0], excess(g)], whole, [15_000, 0], [66_300, 33.2]),
  'steps-death': () => steps(0, ({ f, g }) => f.map((value) => value + 1e6 * excess(g))),
  holes: () => steps(0, ({ f, g }) => (excess(g) > 0 ? [Number.NaN, Number.NaN] : f)),
  spring: () => spring(4, (values) => values, [0.0127, 515], [0.309, 2570]),
  'spring-3': () => spring(0, ({ f, g }) => [...f, excess(g)], [0.0025, 18.1, 0], [1.23, 4250, 1]),
  'surface-4': () => surface(6, [-4.31, -31.5, -444, 0], [4.95, 37.1, 241, 10.8]),
  'surface-8': () => surface(7, [-5.66, -38.8, -531, -5350, -5.06, -47.6, -526, 0], [5.58, 51.5, 550, 5700, 8.21, 55.2, 506, 8.48]),
  wide: () => define(NINE_DECADES, 2, wide, [0.0378, 75.6], [0.5, 1000]),
  logs: () => define(NINE_DECADES, 0, logs, [0, 0], [13.5, 13.5]),
};
