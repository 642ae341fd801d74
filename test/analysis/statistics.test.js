import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { friedmanTest, holmAdjust, rankSumTest, welchTest } from '../../src/analysis/statistics.js';
import { summarize } from '../../src/analysis/summary.js';

// Values from SciPy 1.17.1, confirmed by R 4.2.2.
const reference = JSON.parse(readFileSync(new URL('../data/statistics.json', import.meta.url), 'utf8'));

function expectP(actual, expected) {
  expect(Math.abs(actual - expected)).toBeLessThanOrEqual(1e-9 * expected);
}

function expectValue(actual, expected) {
  expect(Math.abs(actual - expected)).toBeLessThanOrEqual(1e-9 * Math.max(1, Math.abs(expected)));
}

describe('the tests agree with SciPy and R', () => {
  test.each(reference.mannWhitney)('rank sum, $name', ({ a, b, u, pAsymptotic, pExact }) => {
    const result = rankSumTest(a, b);
    expect(result.u).toBe(u);
    expectP(result.pAsymptotic, pAsymptotic);
    expectP(result.p, pExact ?? pAsymptotic);
  });

  test.each(reference.welch)('Welch, $name', ({ a, b, t, df, p }) => {
    const result = welchTest(a, b);
    if (p === null) return expect(result).toBeNull();
    expectValue(result.t, t);
    expectValue(result.df, df);
    expectP(result.p, p);
  });

  test.each(reference.friedman)('Friedman, $name', ({ data, meanRanks, statistic, df, p }) => {
    const result = friedmanTest(data);
    for (const [column, rank] of meanRanks.entries()) expectValue(result.meanRanks[column], rank);
    if (p === null) return expect(result).toMatchObject({ statistic: null, p: null });
    expect(result.df).toBe(df);
    expectValue(result.statistic, statistic);
    expectP(result.p, p);
  });

  test.each(reference.holm)('Holm, $name', ({ p, adjusted }) => {
    const result = holmAdjust(p);
    for (const [index, value] of adjusted.entries()) expectP(result[index], value);
  });
});

test('U counts the pairs that the first sample wins, with ties and infinities', () => {
  const sample = fc.array(fc.constantFrom(0, 1, 2, 3.5, Infinity), { minLength: 1, maxLength: 12 });
  const property = fc.property(sample, sample, (a, b) => {
    const wins = a.flatMap((x) => b.map((y) => (x === y ? 0.5 : Number(x > y))));
    expect(rankSumTest(a, b).u).toBe(wins.reduce((sum, win) => sum + win));
    expect(rankSumTest(a, b).p).toBe(rankSumTest(b, a).p);
  });
  fc.assert(property, { seed: 1 });
});

test('a summary has the sample deviation and interpolated quartiles', () => {
  expect(summarize([10, 1, 3, 2])).toEqual({ runs: 4, mean: 4, sd: Math.sqrt(50 / 3), median: 2.5, iqr: 3 });
});

test('equal values have no spread, although their sum is rounded', () => {
  expect(summarize([0.1, 0.1, 0.1])).toMatchObject({ mean: 0.1, sd: 0 });
  expect(welchTest([0.1, 0.1, 0.1], [0.7, 0.7, 0.7])).toBeNull();
});

test('the median survives a minority of infinite values', () => {
  expect(summarize([1, 2, Infinity])).toMatchObject({ mean: Infinity, median: 2 });
});
