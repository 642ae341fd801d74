// Turns a run's front into indicator values.

import { epsilonAdditive, gd, hypervolume, hypervolumeEstimate, igd, igdPlus } from '../indicators/index.js';
import { referenceBeyond } from '../problems/yardsticks.js';
import type { Indicator } from './comparison.js';

/** What a front is measured against, in the problem's own signs. */
export interface Yardstick {
  maximize?: boolean[];
  reference?: number[];
  front?: number[][];
  /** Present when the hypervolume is estimated. */
  hypervolumeSamples?: number;
}

const DISTANCES = { igd, igdPlus, gd, epsilonAdditive };
const MAX_EXACT_OBJECTIVES = 8;
export const DEFAULT_SAMPLES = 100_000;

/** Past 8 objectives one exact hypervolume takes far longer than the run it scores. */
export function defaultSamples(objectives: number): number | undefined {
  return objectives > MAX_EXACT_OBJECTIVES ? DEFAULT_SAMPLES : undefined;
}

export function referenceOfFront(front: number[][], maximize: boolean[] = []): number[] {
  const corner = (isBest: boolean): number[] =>
    front[0].map((first, objective) => {
      const pick = Boolean(maximize[objective]) === isBest ? Math.max : Math.min;
      return front.reduce((extreme, point) => pick(extreme, point[objective]), first);
    });
  return referenceBeyond(corner(true), corner(false), maximize);
}

export function canScore(indicator: Indicator, yardstick: Yardstick): boolean {
  return (indicator === 'hypervolume' ? yardstick.reference : yardstick.front) !== undefined;
}

/** `feasible` holds a run's feasible points. Without any, its volume is 0 and its distance is infinite. */
export function score(
  indicator: Indicator,
  feasible: number[][],
  yardstick: Yardstick,
  seed: number,
): number {
  const { maximize, reference = [], front = [], hypervolumeSamples: samples } = yardstick;
  if (feasible.length === 0) return indicator === 'hypervolume' ? 0 : Infinity;
  if (indicator !== 'hypervolume') return DISTANCES[indicator](feasible, { front, maximize });
  if (samples === undefined) return hypervolume(feasible, { reference, maximize });
  return hypervolumeEstimate(feasible, { reference, maximize, samples, seed }).value;
}

export function feasiblePoints({ f, feasible }: { f: number[][]; feasible?: boolean }): number[][] {
  return feasible === false ? [] : f;
}
