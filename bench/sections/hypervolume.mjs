// The exact hypervolume of a front, against pagmo's.
import { formatRatio, makePoints } from '../build/shared.mjs';
import { raceHypervolume, timeCell, withFewSamples } from '../compare.mjs';
import { grouped, table } from '../tables.mjs';

const TARGETS = [
  { objectives: 2, points: 100_000, target: 6 },
  { objectives: 3, points: 10_000, target: 4 },
  { objectives: 4, points: 1000, target: 25 },
  { objectives: 5, points: 500, target: 9 },
  { objectives: 6, points: 252, target: 10 },
  { objectives: 8, points: 100, target: 18 },
  { objectives: 10, points: 50, target: 18 },
  { objectives: 8, points: 330, target: 18, isSlow: true },
  { objectives: 10, points: 100, target: 25, isSlow: true },
];

export default function measure(effort, targets) {
  const rows = TARGETS.map(({ objectives, points, target, isSlow }) => {
    const [pagmo, flat, nested] = raceHypervolume(
      makePoints('front', objectives, points),
      isSlow ? withFewSamples(effort) : effort,
    );
    const ratio = pagmo.medianMs / flat.medianMs;
    const label = `${objectives}, ${grouped(points)}`;
    targets.atLeast(`${label}, against pagmo`, ratio, target);
    return [
      label,
      timeCell(pagmo),
      timeCell(flat),
      formatRatio(ratio),
      timeCell(nested),
      formatRatio(pagmo.medianMs / nested.medianMs),
    ];
  });
  return table(['Objectives, points', 'pagmo ms', 'Flat ms', 'Ratio', '`number[][]` ms', 'Ratio'], rows);
}
