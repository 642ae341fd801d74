// Objectives on one scale: 0 at the ideal point and 1 at the nadir, whatever their units and directions.
import { nondominated } from '../indicators/index.js';

/** The best and the worst value of each objective on a front, in the objectives' own signs. */
export interface Corners {
  ideal: number[];
  nadir: number[];
}

/** Of the nondominated ones among `points`, of which there must be at least one. */
export function cornersOf(points: number[][], maximize: boolean[] = []): Corners {
  const directions = points[0].map((_, objective) => Boolean(maximize[objective]));
  const isKept = nondominated(points, { maximize: directions });
  const front = points.filter((_, row) => isKept[row]);
  const corner = (isBest: boolean): number[] =>
    directions.map((isMaximized, objective) => {
      const pick = isMaximized === isBest ? Math.max : Math.min;
      return front.reduce((extreme, point) => pick(extreme, point[objective]), front[0][objective]);
    });
  return { ideal: corner(true), nadir: corner(false) };
}

/** An objective in which the front has no extent is scaled by its size. */
export function normalizer(
  { ideal, nadir }: Corners,
  maximize: boolean[] = [],
): (value: number, objective: number) => number {
  const extents = nadir.map(
    (worst, k) => (maximize[k] ? -1 : 1) * (Math.abs(worst - ideal[k]) || Math.abs(worst) || 1),
  );
  return (value, objective) => (value - ideal[objective]) / extents[objective];
}
