import { describe, expect, test } from 'vitest';
import { EvaluationError, InputError, optimize } from '../../src/index.js';
import { awkward, outcome, ownZdt1 } from '../support/problems.js';

const unitVariable = { lower: 0, upper: 1 };

function caught(action) {
  try {
    action();
  } catch (error) {
    return error;
  }
  throw new Error('nothing was thrown');
}

describe('evaluateBatch', () => {
  const { evaluate, ...definition } = awkward;
  const run = (functions) =>
    optimize({ problem: { ...definition, ...functions }, evaluations: 1500, seed: 1 });

  test('gives the same result as evaluate, whatever it does to x', () => {
    function evaluateBatch(x, f, g, rows) {
      for (let row = 0; row < rows; row++) {
        const values = evaluate([...x.subarray(3 * row, 3 * row + 3)]);
        f.set(values.f, 3 * row);
        g.set(values.g, row);
      }
      x.fill(0);
    }
    expect(outcome(run({ evaluateBatch }))).toEqual(outcome(run({ evaluate })));
  });

  test('must write into f, and what it leaves unwritten has failed', () => {
    expect(() => run({ evaluateBatch: (_x, f) => new Float64Array(f.length) })).toThrow(
      /must write into its argument f/,
    );
    expect(run({ evaluateBatch: (_x, f) => void f.fill(1) }).failures).toBe(1500);
  });
});

describe('an evaluate that throws', () => {
  const cause = new Error('mesh did not converge');
  const options = { evaluations: 2000, seed: 1 };
  function throwingAt(call) {
    let calls = 0;
    return ownZdt1(6, (f, x) => {
      if (++calls === call) throw Object.assign(cause, { at: [...x] });
      return f;
    });
  }

  test.each([1, 777])(
    'at call %i ends the run with the cause, the x and a checkpoint to go on from',
    (call) => {
      const error = caught(() => optimize({ ...options, problem: throwingAt(call) }));
      expect(error).toBeInstanceOf(EvaluationError);
      expect(error.message).toContain('mesh did not converge');
      expect(error.cause).toBe(cause);
      expect(error.x).toEqual(cause.at);
      expect(error.result.evaluations).toBeLessThan(call);
      const resumed = optimize({ problem: ownZdt1(), resume: error.checkpoint });
      expect(outcome(resumed)).toEqual(outcome(optimize({ ...options, problem: ownZdt1() })));
    },
  );

  test('counts as a failure on request', () => {
    expect(optimize({ ...options, problem: throwingAt(777), onError: 'count' })).toMatchObject({
      evaluations: 2000,
      failures: 1,
    });
  });
});

test.each([
  [() => [1], 0, /2 objectives; received 1/],
  [() => [1, 2, 3], 0, /2 objectives; received 3/],
  [() => undefined, 0, /2 objectives; received undefined/],
  [() => [1, '2'], 0, /objective 2 is "2"/],
  [() => [1, 2], 1, /g is missing/],
  [() => ({ f: [1, 2], g: [0, 0] }), 1, /1 constraint; received 2/],
  [() => ({ f: [1, 2], g: [0] }), 0, /0 constraints; received 1/],
  [async () => [1, 2], 0, /use optimizeAsync/],
])(
  'the answer of %s with %i constraints is refused, even when throws are counted',
  (evaluate, constraints, message) => {
    const error = caught(() =>
      optimize({
        problem: { variables: [unitVariable], objectives: 2, constraints, evaluate },
        onError: 'count',
      }),
    );
    expect(error).toBeInstanceOf(InputError);
    expect(error.message).toMatch(message);
    expect(error.checkpoint).toBeTypeOf('string');
  },
);
