import { igd, nondominated, paretoRanks } from '../../dist/index.js';
import { formatFigure, formatRatio, interleave, makePoints, samplerOf } from '../build/shared.mjs';
import { sortUnitSampler, timeCell, toRows } from '../compare.mjs';
import { grouped, table, targetCell } from '../tables.mjs';

const USUAL_TARGET = 3;

/** moocore 0.20 in sort units, recorded on two cores of an AMD EPYC with Node 20. */
// biome-ignore format: one size a line
const MOOCORE = [
  { objectives: 2, points: 100_000, filter: { front: 0.74, cloud: 0.75 }, ranks: { front: 0.84, cloud: 1.7 } },
  { objectives: 3, points: 100_000, filter: { front: 2.8, cloud: 0.24 }, ranks: { front: 3.0, cloud: 12 }, cloudFilterTarget: 1 },
  { objectives: 5, points: 10_000, filter: { front: 1.8, cloud: 0.26 }, ranks: { front: 1.8, cloud: 2.0 }, cloudFilterTarget: 1 },
  { objectives: 10, points: 10_000, filter: { front: 3.3, cloud: 2.1 }, ranks: { front: 3.5, cloud: 3.1 } },
];
const MOOCORE_IGD = { objectives: 10, points: 100, frontPoints: 100_000, units: 4.2, target: 2 };

export default function measure(effort) {
  const sortUnit = sortUnitSampler();
  const compare = (label, call, inputs, moocoreUnits, target, out) => {
    const sides = [inputs, inputs.map(toRows)].map((given) => samplerOf(() => call(...given)));
    if (out) sides.push(samplerOf(() => call(...inputs, { out })));
    const [unit, flat, nested, filled] = interleave([sortUnit, ...sides], effort);
    const ratioOf = ({ medianMs }) => (moocoreUnits * unit.medianMs) / medianMs;
    return [
      label,
      moocoreUnits,
      timeCell(flat),
      formatFigure(flat.medianMs / unit.medianMs),
      formatRatio(ratioOf(flat)),
      targetCell(ratioOf(flat), target),
      filled ? formatRatio(ratioOf(filled)) : '',
      timeCell(nested),
      formatRatio(ratioOf(nested)),
    ];
  };

  const rows = [];
  for (const [task, indicator] of Object.entries({ filter: nondominated, ranks: paretoRanks })) {
    for (const { objectives, points, cloudFilterTarget, [task]: units } of MOOCORE) {
      for (const shape of ['front', 'cloud']) {
        const target = (task === 'filter' && shape === 'cloud' && cloudFilterTarget) || USUAL_TARGET;
        const label = `${task}, ${shape}, ${objectives}, ${grouped(points)}`;
        const call = (input, more) => indicator(input, { backend: 'wasm', ...more });
        const out = task === 'filter' ? new Uint8Array(points) : new Int32Array(points);
        rows.push(compare(label, call, [makePoints(shape, objectives, points)], units[shape], target, out));
      }
    }
  }
  const { objectives, points, frontPoints, units, target } = MOOCORE_IGD;
  const label = `IGD, ${objectives}, ${points} against ${grouped(frontPoints)}`;
  const inputs = [points, frontPoints].map((count) => makePoints('front', objectives, count));
  rows.push(compare(label, (input, front) => igd(input, { front, backend: 'wasm' }), inputs, units, target));
  return table(
    [
      'Task, objectives, points',
      'moocore units (recorded)',
      'Flat ms',
      'Units',
      'Ratio',
      'Target',
      'Ratio with `out`',
      '`number[][]` ms',
      'Ratio',
    ],
    rows,
  );
}
