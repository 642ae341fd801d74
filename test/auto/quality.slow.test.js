import { describe, expect, test } from 'vitest';
import { createProblem, hypervolume, optimize } from '../../src/index.js';
import { median } from '../support/definitions.js';
import { EQUALITIES, nearStart, penalisedSphere, shareOf, withEquality } from './problems.js';

const SEEDS = [11, 12, 13, 14, 15];
const medianOf = (options, score) => median(SEEDS.map((seed) => score(optimize({ ...options, seed }))));
const volumeOf = ({ f }) => hypervolume(f, { reference: f[0].map(() => 1.1) });

describe.each(Object.keys(EQUALITIES))('the equality of the %s', (name) => {
  test.each([2, 1])(
    'as %i constraints reaches 0.97 of the true hypervolume in 10,000 evaluations',
    (count) => {
      const options = { problem: withEquality(EQUALITIES[name], count), evaluations: 10_000 };
      expect(medianOf(options, (result) => shareOf(result, EQUALITIES[name].front))).toBeGreaterThan(0.97);
    },
  );
});

test.each([2, 3, 5])('with %i objectives, a penalty in one does no more harm than NaN', (objectives) => {
  const volumeWith = (penalise) =>
    medianOf({ problem: penalisedSphere(objectives, penalise), evaluations: 6000 }, volumeOf);
  const failing = volumeWith(() => Number.NaN);
  for (const penalise of [() => 1e3, () => 1e30, (value) => value + 1e3, (_, x) => 1e9 * (1 + 9 * x[1])])
    expect(volumeWith(penalise)).toBeGreaterThan(0.995 * failing);
});

test.each([0.1, 0.01])(
  'a model that works only within %f of its initial design gets a whole front',
  (radius) => {
    const { front, ...options } = nearStart(radius);
    expect(medianOf({ ...options, evaluations: 5000 }, (result) => shareOf(result, front))).toBeGreaterThan(
      0.97,
    );
  },
);

test.each(['zdt3', 'osy', { name: 'dtlz2', objectives: 5 }, { name: 'wfg4', objectives: 3 }])(
  'more budget gives a better median front on %j',
  (problem) => {
    const { ideal, nadir } = createProblem(problem);
    const reference = nadir.map((worst, m) => worst + 0.1 * (worst - ideal[m]));
    const volumes = [100, 300, 1000, 3000, 10_000, 30_000].map((evaluations) =>
      medianOf({ problem, evaluations }, ({ f }) => hypervolume(f, { reference })),
    );
    expect(volumes).toEqual(volumes.toSorted((a, b) => a - b));
  },
);
