import seedrandom from 'seedrandom';
import { describe, expect, test } from 'vitest';
import {
  ALGORITHM_NAMES,
  coverage,
  createProblem,
  createRun,
  EvaluationError,
  hypervolume,
  igd,
  optimize,
  optimizeAsync,
} from '../../src/index.js';
import { awkward, finish, outcome, ownZdt1 } from '../support/problems.js';

const nextTask = () => new Promise(setImmediate);

describe.each(ALGORITHM_NAMES)('%s', (name) => {
  const options = { problem: awkward, algorithm: { name, population: 30 }, evaluations: 500, seed: 3 };

  test('gives the same bytes whatever order the promises settle in', async () => {
    const random = seedrandom('delays');
    let [inFlight, mostInFlight] = [0, 0];
    async function evaluate(x) {
      mostInFlight = Math.max(mostInFlight, ++inFlight);
      for (let turns = Math.floor(random() * 4); turns > 0; turns--) await nextTask();
      inFlight--;
      return awkward.evaluate(x);
    }
    const result = await optimizeAsync({ ...options, problem: { ...awkward, evaluate }, concurrency: 7 });
    expect(outcome(result)).toEqual(outcome(optimize(options)));
    expect(mostInFlight).toBe(7);
  });

  test('gives the same bytes through ask and tell, with runs interleaved', () => {
    const { evaluate, ...problem } = awkward;
    const runs = [3, 4].map((seed) => createRun({ ...options, problem, seed }));
    while (runs.some((run) => !run.done)) {
      const asked = runs.filter((run) => !run.done).map((run) => [run, run.ask()]);
      for (const [run, positions] of asked) run.tell(positions.map(evaluate));
    }
    expect(runs.map((run) => outcome(run.result()))).toEqual(
      [3, 4].map((seed) => outcome(optimize({ ...options, seed }))),
    );
  });
});

describe('ask and tell', () => {
  test('repeat the batch until it is told, and survive a bad tell', () => {
    const { evaluate } = createProblem('zdt1');
    const options = { problem: 'zdt1', evaluations: 900, seed: 1 };
    const run = createRun(options);
    expect(run.result()).toMatchObject({ x: [], evaluations: 0, stoppedBy: null });
    expect(() => run.tell([])).toThrow(/call ask first/);
    const positions = run.ask();
    expect(() => run.tell([[1, 2]])).toThrow(`array of ${positions.length} evaluations`);
    expect(() => run.tell(positions.map((_, i) => (i === 5 ? [1] : [0, 0])))).toThrow(/values\[5\]/);
    expect(run.ask()).toEqual(positions);
    expect(outcome(finish(run, evaluate))).toEqual(outcome(optimize(options)));
    expect(() => run.ask()).toThrow(/is done/);
  });
});

describe.each([
  ['optimize', async (options) => optimize(options)],
  ['optimizeAsync', optimizeAsync],
])('%s', (_name, run) => {
  const endless = { problem: 'zdt1', evaluations: 1e12, seed: 1 };

  test('stops when the callback returns false, with the front that the callback saw', async () => {
    const states = [];
    // The snapshots of `auto` show its elite alone, and its first batch depends on the budget.
    const options = { ...endless, algorithm: 'mmopso' };
    const result = await run({ ...options, onGeneration: (state) => states.push(state) < 4 });
    expect(states.map(({ generation }) => generation)).toEqual([0, 1, 2, 3]);
    expect(result).toMatchObject({
      stoppedBy: 'callback',
      generations: 3,
      evaluations: states[3].evaluations,
      f: states[3].f,
    });
    expect(states[0].f).toEqual(optimize({ ...options, evaluations: states[0].evaluations }).f);
  });

  test('gives with the default algorithm a front at least as good as the last snapshot', async () => {
    let last;
    const onGeneration = (state) => {
      last = state;
      return state.generation < 9;
    };
    const result = await run({ ...endless, onGeneration });
    expect(result).toMatchObject({ stoppedBy: 'callback', generations: 9, evaluations: last.evaluations });
    expect(coverage(result.f, last.f)).toBe(1);
  });

  test('stops at the time limit', async () => {
    const result = await run({ ...endless, timeLimitMs: 20 });
    expect(result.stoppedBy).toBe('timeLimit');
    expect(result.f.length).toBeGreaterThan(0);
  });

  test('stops inside a batch at the signal, and keeps what that batch had found', async () => {
    const controller = new AbortController();
    let calls = 0;
    const problem = ownZdt1(6, (f) => {
      if (++calls === 250) controller.abort();
      return calls === 249 ? [-1, -1] : f;
    });
    const result = await run({ ...endless, problem, algorithm: 'nsga2', signal: controller.signal });
    expect(calls).toBe(250);
    expect(result).toMatchObject({ stoppedBy: 'signal', failures: 0, f: [[-1, -1]] });
    expect([249, 250]).toContain(result.evaluations);
  });

  test('evaluates nothing when the signal has already fired', async () => {
    expect(await run({ ...endless, signal: AbortSignal.abort() })).toMatchObject({
      stoppedBy: 'signal',
      evaluations: 0,
      f: [],
    });
  });
});

describe('optimizeAsync', () => {
  test.each([['zdt1'], [ownZdt1()]])('lets a timer fire during a run that never waits', async (problem) => {
    expect(
      (await optimizeAsync({ problem, evaluations: 1e12, signal: AbortSignal.timeout(30) })).stoppedBy,
    ).toBe('signal');
  });

  test('does not wait for hung evaluations, and their late answers do not reach the next run', async () => {
    const answers = [];
    const hanging = { ...ownZdt1(), evaluate: () => new Promise((resolve) => answers.push(resolve)) };
    expect(await optimizeAsync({ problem: hanging, concurrency: 50, timeLimitMs: 20 })).toMatchObject({
      stoppedBy: 'timeLimit',
      evaluations: 0,
    });
    let calls = 0;
    const next = ownZdt1(6, (f) => {
      if (++calls === 100) for (const answer of answers) answer([-9, -9]);
      return f;
    });
    const options = { evaluations: 600, seed: 1 };
    expect(outcome(await optimizeAsync({ ...options, problem: next }))).toEqual(
      outcome(optimize({ ...options, problem: ownZdt1() })),
    );
  });

  test('rejects with an EvaluationError, or counts rejections on request', async () => {
    const problem = ownZdt1(6, (f) => (f[0] > 0.9 ? Promise.reject(new Error('lost the licence')) : f));
    const options = { problem, evaluations: 600, seed: 1, concurrency: 8 };
    await expect(optimizeAsync(options)).rejects.toThrow(EvaluationError);
    expect((await optimizeAsync({ ...options, onError: 'count' })).failures).toBeGreaterThan(0);
  });

  test('awaits its callbacks', async () => {
    const result = await optimizeAsync({
      problem: 'zdt1',
      onGeneration: async ({ generation }) => generation < 2,
    });
    expect(result).toMatchObject({ stoppedBy: 'callback', generations: 2 });
  });
});

describe('history', () => {
  test('holds the indicator of the front at each count, and does not change the run', () => {
    const options = { problem: 'zdt1', algorithm: 'nsga2', evaluations: 1050, seed: 1 };
    const { history, ...result } = optimize({ ...options, history: { indicator: 'igd', every: 300 } });
    const front = createProblem('zdt1').front(1000);
    const entryAt = (evaluations) => ({
      evaluations,
      value: igd(optimize({ ...options, evaluations }).f, { front }),
    });
    expect(history).toEqual([100, 300, 600, 900, 1050].map(entryAt));
    expect(outcome(result)).toEqual(outcome(optimize(options)));
  });

  test("takes a reference in the user's signs", () => {
    const reference = [30, 0, 10];
    const result = optimize({
      problem: awkward,
      evaluations: 1000,
      seed: 1,
      history: { indicator: 'hypervolume', reference },
    });
    expect(result.history.at(-1).value).toBe(
      hypervolume(result.f, { reference, maximize: [false, true, false] }),
    );
  });
});
