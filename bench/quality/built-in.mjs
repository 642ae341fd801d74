// Problems made from the built-in benchmarks. Each is { problem, ideal, nadir }, with `problem` as a user writes it.
import { createProblem } from '../../dist/index.js';

const GOLDEN_RATIO = (Math.sqrt(5) - 1) / 2;

/** How far the box grows at each end, as shares of the range: unequally, and differently for each variable. */
function marginsOf(variable) {
  const wide = 0.25 + 0.2 * (((variable + 1) * GOLDEN_RATIO) % 1);
  return variable % 2 === 0 ? [wide, wide / 5] : [wide / 5, wide];
}

/**
 * `dtlz2-5` has 5 objectives. Unless the label ends in p, for plain, the box is widened and the function mirrored at
 * the old bounds: the front stays, but an optimum at the centre or on a bound now lies at neither.
 */
export function builtIn(label) {
  const [, name, count, plain] = label.match(/^(.+?)(?:-(\d+))?(p?)$/);
  const benchmark = createProblem(count ? { name, objectives: Number(count) } : name);
  const { lower, upper, variables, objectives, constraints, ideal, nadir } = benchmark;
  const problem = {
    variables: lower.map((least, variable) => {
      const [below, above] = plain ? [0, 0] : marginsOf(variable);
      const range = upper[variable] - least;
      return { lower: least - below * range, upper: upper[variable] + above * range };
    }),
    objectives,
    constraints,
    evaluateBatch(x, f, g, rows) {
      for (let row = 0, index = 0; row < rows; row++) {
        for (let variable = 0; variable < variables; variable++, index++) {
          if (x[index] < lower[variable]) x[index] = 2 * lower[variable] - x[index];
          else if (x[index] > upper[variable]) x[index] = 2 * upper[variable] - x[index];
        }
        if (constraints > 0)
          g.set(benchmark.evaluateConstraints(x.subarray(index - variables, index)), row * constraints);
      }
      f.set(benchmark.evaluateBatch(x));
    },
  };
  return { problem, ideal, nadir };
}

/** Moved DTLZ2, whose objectives F, of length r, become `change(F, r)`, which gives { f, g }. */
function fromSphere(nadir, constraints, change) {
  const objectives = nadir.length;
  const sphere = builtIn(`dtlz2-${objectives}`).problem;
  function evaluateBatch(x, f, g, rows) {
    sphere.evaluateBatch(x, f, g, rows);
    for (let row = 0; row < rows; row++) {
      const F = [];
      for (let m = 0; m < objectives; m++) F.push(f[row * objectives + m]);
      const values = change(F, Math.hypot(...F));
      if (values.f) f.set(values.f, row * objectives);
      if (values.g) g.set(values.g, row * constraints);
    }
  }
  return { problem: { ...sphere, constraints, evaluateBatch }, ideal: nadir.map(() => 0), nadir };
}

function inverted(objectives) {
  const factors = Array.from({ length: objectives }, (_, m) => 10 ** m);
  return fromSphere(factors, 0, (F, r) => ({ f: F.map((value, m) => factors[m] * (r - value)) }));
}

export const SPHERE_VARIANTS = {
  'convex-3': () =>
    fromSphere([1, 1e3, 1e-3], 0, ([a, b, c]) => ({ f: [a ** 4, 1e3 * b ** 4, 1e-3 * c ** 2] })),
  'inverted-3': () => inverted(3),
  'inverted-6': () => inverted(6),
  'c2dtlz2-3': () =>
    fromSphere([1, 1, 1], 1, (F, r) => {
      const toMiddle = F.reduce((sum, value) => sum + (value - 1 / Math.sqrt(3)) ** 2, 0);
      return { g: [Math.min(r * r - 2 * Math.max(...F) + 1, toMiddle) - 0.16] };
    }),
  'c3dtlz2-5': () =>
    fromSphere([2, 2, 2, 2, 2], 5, (F, r) => ({ g: F.map((value) => 1 - r * r + 0.75 * value * value) })),
  'barrier-3': () => fromSphere([1, 1, 1], 1, (_, r) => ({ g: [(r - 1.15) * (1.5 - r)] })),
};
