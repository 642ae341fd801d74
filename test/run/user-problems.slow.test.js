import { describe, expect, test } from 'vitest';
import { ALGORITHM_NAMES, hypervolume, igd, optimize } from '../../src/index.js';
import { areMutuallyNondominated, column, median } from '../support/definitions.js';
import { awkward, outcome, ownZdt1, zdt1Front } from '../support/problems.js';

const unitVariable = { lower: 0, upper: 1 };

describe.each(ALGORITHM_NAMES)('%s', (algorithm) => {
  const run = (problem, more) => optimize({ problem, algorithm, evaluations: 3001, seed: 1, ...more });

  test('handles integers, fixed variables, maximised objectives, constraints and failures together', () => {
    const seen = [];
    const evaluate = (x) => {
      seen.push(x);
      return awkward.evaluate(x);
    };
    const result = run({ ...awkward, evaluate });
    expect(seen).toHaveLength(3001);
    expect(new Set(column(seen, 1))).toEqual(new Set([-2, -1, 0, 1, 2, 3, 4, 5, 6, 7, 8]));
    expect(seen.some(([, ribs]) => Object.is(ribs, -0))).toBe(false);
    expect(new Set(column(seen, 2))).toEqual(new Set([3]));
    expect(result.failures).toBe(seen.filter(([width]) => width > 4.5).length);
    expect(result.failures).toBeGreaterThan(0);
    expect(result.x.map((_, i) => ({ f: result.f[i], g: result.g[i] }))).toEqual(
      result.x.map(awkward.evaluate),
    );
    expect(result.f.flat().every(Number.isFinite)).toBe(true);
    expect(result.feasible && result.g.every(([g]) => g <= 0)).toBe(true);
    expect(areMutuallyNondominated(result.f.map(([cost, life, noise]) => [cost, -life, noise]))).toBe(true);
    expect(outcome(run(awkward, { backend: 'js' }))).toEqual(outcome(result));
  });

  test('maximising is minimising the negative', () => {
    const maximised = { ...ownZdt1(6, ([a, b]) => [a, -b]), objectives: [{}, { maximize: true }] };
    expect(run(maximised).x).toEqual(run(ownZdt1()).x);
  });

  test('returns the least violating point seen when none is feasible', () => {
    let least = Infinity;
    const evaluate = ([a, b]) => {
      const g = [1 + Math.abs(a - 0.3), Math.abs(b - 0.6), -5];
      least = Math.min(least, g[0] + g[1]);
      return { f: [a, b], g };
    };
    const result = run({ variables: [unitVariable, unitVariable], objectives: 2, constraints: 3, evaluate });
    expect(result.feasible).toBe(false);
    expect(new Set(result.g.map(([first, second]) => first + second))).toEqual(new Set([least]));
    expect(least).toBeLessThan(1.01);
  });

  test('finds the front of one integer variable', () => {
    const problem = {
      variables: [{ type: 'integer', lower: -10, upper: 10 }],
      objectives: 2,
      evaluate: ([x]) => [x * x, (x - 3) ** 2],
    };
    expect(run(problem).x.flat().sort()).toEqual([0, 1, 2, 3]);
  });

  test('evaluates initial solutions first, and keeps one that nothing beats', () => {
    const needle = [0.123, 0.456];
    const seen = [];
    const evaluate = (x) => {
      seen.push(x);
      return String(x) === String(needle) ? [-1, -1] : x;
    };
    const result = run(
      { variables: [unitVariable, unitVariable], objectives: 2, evaluate },
      { initial: [[1, 1], needle] },
    );
    expect(seen.slice(0, 2)).toEqual([[1, 1], needle]);
    expect(result.x).toEqual([needle]);
  });

  test.each([0, 1])('is as good when objective %i is multiplied by a million', (scaled) => {
    const front = zdt1Front();
    const quality = (factor) => {
      const rescale = (by) => (f) => f.map((value, k) => (k === scaled ? value * by : value));
      const fronts = [1, 2, 3, 4, 5].map(
        (seed) => run(ownZdt1(10, rescale(factor)), { evaluations: 15_000, seed }).f,
      );
      return median(fronts.map((f) => igd(f.map(rescale(1 / factor)), { front })));
    };
    expect(quality(1e6)).toBeLessThan(1.5 * quality(1));
  });

  test.each([
    ['constant', ([a, b]) => [a, b, 7, 7]],
    ['all constant', () => [1, 1, 1, 1]],
    ['identical', ([a, b]) => [a, a, b, b]],
    ['huge', ([a, b]) => [(2 * a - 1) * 1.7e308, b * 1e300, -a * 1e200, b]],
    ['tiny', ([a, b]) => [a * 1e-320, b * 1e-310, a * 1e-200, b]],
    ['penalised', ([a, b]) => (a > 0.5 ? Array(4).fill(Number.MAX_VALUE) : [a, b, a, b])],
  ])('stays sound with %s objectives', (_kind, change) => {
    const problem = { ...ownZdt1(4, change), objectives: 4 };
    const result = run(problem, { evaluations: 1501 });
    expect(result.failures).toBe(0);
    expect(result.x.length).toBeGreaterThan(0);
    expect(result.x.flat().every((value) => value >= 0 && value <= 1)).toBe(true);
    expect(areMutuallyNondominated(result.f)).toBe(true);
    expect(outcome(run(problem, { evaluations: 1501, backend: 'js' }))).toEqual(outcome(result));
  });

  test('goes on when the first batches fail entirely, and gives no solutions when all do', () => {
    let calls = 0;
    const late = run(ownZdt1(3, (f) => (++calls <= 2990 ? [Infinity, 0] : f)));
    expect(late).toMatchObject({ evaluations: 3001, failures: 2990 });
    expect(late.f.length).toBeGreaterThan(0);
    expect(late.f).toEqual(late.x.map(ownZdt1(3).evaluate));
    expect(run(ownZdt1(3, () => [0, Number.NaN]))).toMatchObject({
      x: [],
      f: [],
      evaluations: 3001,
      failures: 3001,
    });
  });

  test('is not harmed by an evaluate that changes its argument, reuses its answer, or calls the library', () => {
    const answer = new Float64Array(2);
    let calls = 0;
    const meddling = ownZdt1(6, (f, x) => {
      x.fill(Number.NaN);
      answer.set(f);
      if (calls++ % 1000 === 0) {
        optimize({ problem: 'zdt2', evaluations: 400 });
        hypervolume({ data: new Float64Array(400_000), columns: 2 }, { reference: [1, 1] });
      }
      return answer;
    });
    expect(outcome(run(meddling))).toEqual(outcome(run(ownZdt1())));
  });
});
