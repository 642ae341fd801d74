// The filter, the ranks and IGD against moocore's recorded times.
import { MOOCORE_HEADER, raceMoocore } from '../moocore.mjs';
import { table } from '../tables.mjs';

/** Objectives and points, then moocore's sort units and our target: for a front, and for a cloud. */
// biome-ignore format: one size a line
const RECORDED = {
  filter: [
    [2, 100_000, [0.74, 3], [0.75, 3]],
    [3, 100_000, [2.8, 3], [0.193, 1.2]],
    [5, 10_000, [1.8, 3], [0.26, 1]],
    [10, 10_000, [3.3, 3], [2.1, 3]],
  ],
  ranks: [
    [2, 100_000, [0.84, 3], [1.7, 3]],
    [3, 100_000, [3.0, 3], [12, 3]],
    [5, 10_000, [1.8, 3], [2.0, 3]],
    [10, 10_000, [3.5, 3], [3.1, 3]],
  ],
};
const IGD = { task: 'IGD', objectives: 10, points: 100_000, units: 4.2, target: 2 };

export default function measure(effort, targets) {
  const jobs = Object.entries(RECORDED).flatMap(([task, sizes]) =>
    sizes.flatMap(([objectives, points, front, cloud]) =>
      Object.entries({ front, cloud }).map(([shape, [units, target]]) => ({
        task,
        shape,
        objectives,
        points,
        units,
        target,
        hasOut: true,
      })),
    ),
  );
  const rows = jobs.map((job) => raceMoocore(job, effort, targets));
  return table(
    [...MOOCORE_HEADER, 'Ratio, flat with `out`'],
    [...rows, [...raceMoocore(IGD, effort, targets), '']],
  );
}
