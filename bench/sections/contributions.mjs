// All contributions of a front, beside one hypervolume of it.
import { formatFigure, interleave, samplerOf } from '../build/shared.mjs';
import { timeCell } from '../compare.mjs';
import { prepareCall } from '../jobs.mjs';
import { grouped, table } from '../tables.mjs';

// biome-ignore format: objectives and points
const SIZES = [[2, 100_000], [3, 10_000], [4, 1000], [5, 500], [6, 252], [8, 100], [10, 50]];

export default function measure(effort) {
  const rows = SIZES.map(([objectives, points]) => {
    const jobs = [
      { task: 'hypervolume' },
      { task: 'contributions' },
      { task: 'contributions', form: 'rows' },
    ];
    const [one, flat, nested] = interleave(
      jobs.map((job) => samplerOf(prepareCall({ ...job, objectives, points }))),
      effort,
    );
    return [
      `${objectives}, ${grouped(points)}`,
      timeCell(flat),
      timeCell(nested),
      formatFigure(flat.medianMs / one.medianMs),
    ];
  });
  return table(
    ['Objectives, points', 'Flat ms', '`number[][]` ms', 'As long as this many hypervolumes'],
    rows,
  );
}
