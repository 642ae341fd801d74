// Two-sided significance tests. Each p-value is taken from the tail itself, never as 1 − cdf.
import gammainc from '@stdlib/math-base-special-gammainc';
import normalCdf from '@stdlib/stats-base-dists-normal-cdf';
import studentCdf from '@stdlib/stats-base-dists-t-cdf';
import { mean, variance } from './summary.js';

/** As in R: without ties, samples smaller than this get the exact distribution. */
const EXACT_BELOW = 50;

export interface RankSum {
  /** Mann and Whitney's U of the first sample: below half of nₐ·n_b when its values tend to be smaller. */
  u: number;
  /** The exact p-value where there is one, else the asymptotic. */
  p: number;
  /** Normal approximation with tie and continuity correction. */
  pAsymptotic: number;
}

export interface Welch {
  t: number;
  df: number;
  p: number;
}

export interface Friedman {
  meanRanks: number[];
  /** Null, like `p`, when every block is tied throughout. */
  statistic: number | null;
  df: number;
  p: number | null;
}

/** Ranks from 1, ties sharing their mean, and the sum of t³ − t over the groups of t tied values. */
function rank(values: readonly number[]): { ranks: number[]; tieTerm: number } {
  const order = [...values.keys()].sort((a, b) => (values[a] === values[b] ? 0 : values[a] - values[b]));
  const ranks = new Array<number>(values.length);
  let tieTerm = 0;
  for (let start = 0, end = 1; start < order.length; start = end++) {
    while (end < order.length && values[order[end]] === values[order[start]]) end++;
    for (const index of order.slice(start, end)) ranks[index] = (start + end + 1) / 2;
    tieTerm += (end - start) ** 3 - (end - start);
  }
  return { ranks, tieTerm };
}

/** P(U ≤ limit) without ties. The largest of i + j values is from the first sample with chance i / (i + j). */
function exactLowerTail(sizeA: number, sizeB: number, limit: number): number {
  const chances = Array.from({ length: sizeB + 1 }, () => new Float64Array(limit + 1).fill(1, 0, 1));
  for (let i = 1; i <= sizeA; i++) {
    for (let j = 1; j <= sizeB; j++) {
      const current = chances[j];
      const shorter = chances[j - 1];
      for (let u = limit; u >= 0; u--) {
        current[u] = (i * (u >= j ? current[u - j] : 0) + j * shorter[u]) / (i + j);
      }
    }
  }
  return chances[sizeB].reduce((sum, chance) => sum + chance, 0);
}

/** Wilcoxon's rank-sum test, also known as the Mann–Whitney U test. */
export function rankSumTest(a: readonly number[], b: readonly number[]): RankSum {
  const { ranks, tieTerm } = rank([...a, ...b]);
  const size = ranks.length;
  const pairs = a.length * b.length;
  const u = ranks.slice(0, a.length).reduce((sum, value) => sum + value, 0) - (a.length * (a.length + 1)) / 2;
  const spread = Math.sqrt((pairs / 12) * (size + 1 - tieTerm / (size * (size - 1))));
  const distance = Math.abs(u - pairs / 2) - 0.5;
  const pAsymptotic = distance > 0 ? 2 * normalCdf(-distance / spread, 0, 1) : 1;
  const isExact = tieTerm === 0 && Math.max(a.length, b.length) < EXACT_BELOW;
  const p = isExact
    ? Math.min(1, 2 * exactLowerTail(a.length, b.length, Math.min(u, pairs - u)))
    : pAsymptotic;
  return { u, p, pAsymptotic };
}

/** Welch's t-test of mean(a) − mean(b). Null for two constant samples, a single value or an infinite one. */
export function welchTest(a: readonly number[], b: readonly number[]): Welch | null {
  const errorA = variance(a) / a.length;
  const errorB = variance(b) / b.length;
  const error = errorA + errorB;
  if (!(error > 0 && Number.isFinite(error))) return null;
  const t = (mean(a) - mean(b)) / Math.sqrt(error);
  const df = 1 / ((errorA / error) ** 2 / (a.length - 1) + (errorB / error) ** 2 / (b.length - 1));
  return { t, df, p: 2 * studentCdf(-Math.abs(t), df) };
}

/** Friedman's test with tie correction. Each block holds one value per treatment; rank 1 is the smallest. */
export function friedmanTest(blocks: readonly (readonly number[])[]): Friedman {
  const treatments = blocks[0].length;
  const ranked = blocks.map(rank);
  const meanRanks = blocks[0].map((_, column) => mean(ranked.map(({ ranks }) => ranks[column])));
  const df = treatments - 1;
  const tieTerm = ranked.reduce((sum, block) => sum + block.tieTerm, 0);
  const correction = 1 - tieTerm / (blocks.length * (treatments ** 3 - treatments));
  if (!(correction > 0)) return { meanRanks, statistic: null, df, p: null };
  const squares = meanRanks.reduce((sum, value) => sum + (value - (treatments + 1) / 2) ** 2, 0);
  const statistic = (12 * blocks.length * squares) / (treatments * (treatments + 1) * correction);
  return { meanRanks, statistic, df, p: gammainc(statistic / 2, df / 2, true, true) };
}

/** Holm's step-down correction, in the order given. */
export function holmAdjust(pValues: readonly number[]): number[] {
  const order = [...pValues.keys()].sort((a, b) => pValues[a] - pValues[b]);
  const adjusted = new Array<number>(pValues.length);
  let highest = 0;
  for (const [step, index] of order.entries()) {
    highest = Math.max(highest, (pValues.length - step) * pValues[index]);
    adjusted[index] = Math.min(1, highest);
  }
  return adjusted;
}
