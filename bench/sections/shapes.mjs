// The indicators on other shapes than the usual front, as number[][].
import { formatFigure, interleave, SHAPE_NAMES, samplerOf } from '../build/shared.mjs';
import { prepareCall } from '../jobs.mjs';
import { grouped, table } from '../tables.mjs';

/** Objectives and points. */
// biome-ignore format: one task a line
const SIZES = {
  hypervolume: [[2, 100_000], [3, 10_000], [4, 1000], [5, 500], [8, 100], [10, 50]],
  filter: [[2, 100_000], [3, 100_000], [10, 10_000]],
  ranks: [[2, 100_000], [3, 100_000], [10, 10_000]],
};

export default function measure(effort) {
  const rows = Object.entries(SIZES).flatMap(([task, sizes]) =>
    sizes.map(([objectives, points]) => {
      const sides = SHAPE_NAMES.map((shape) =>
        samplerOf(prepareCall({ task, shape, objectives, points, form: 'rows' })),
      );
      const timings = interleave(sides, { ...effort, budgetMs: effort.budgetMs / 3 });
      return [
        `${task}, ${objectives}, ${grouped(points)}`,
        ...timings.map(({ medianMs }) => formatFigure(medianMs)),
      ];
    }),
  );
  return table(['Task, objectives, points', ...SHAPE_NAMES], rows);
}
