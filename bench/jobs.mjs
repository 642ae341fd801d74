// Calls of the indicators, described by plain data so that another process can make them too.
import { hypervolume, hypervolumeContributions, igd, nondominated, paretoRanks } from '../dist/index.js';
import { makePoints, referenceFor } from './build/shared.mjs';
import { toRows } from './compare.mjs';
import { grouped } from './tables.mjs';

const SCORED_POINTS = 100;
const OUT_ARRAYS = { filter: Uint8Array, ranks: Int32Array };
const INDICATORS = {
  hypervolume,
  contributions: hypervolumeContributions,
  filter: nondominated,
  ranks: paretoRanks,
};

export function labelOf({ task, shape = 'front', objectives, points }) {
  return `${task} of a ${shape}, ${objectives}, ${grouped(points)}`;
}

/** `form` is 'flat', 'rows' for number[][], or 'out' for flat input and a typed result. */
export function prepareCall({ task, shape = 'front', objectives, points, form = 'flat' }) {
  const inputOf = (count) => {
    const flat = makePoints(shape, objectives, count);
    return form === 'rows' ? toRows(flat) : flat;
  };
  const input = inputOf(points);
  if (task === 'IGD') {
    const scored = inputOf(SCORED_POINTS);
    return () => igd(scored, { front: input, backend: 'wasm' });
  }
  const options = { backend: 'wasm' };
  if (!(task in OUT_ARRAYS)) options.reference = referenceFor(objectives);
  if (form === 'out') options.out = new OUT_ARRAYS[task](points);
  return () => INDICATORS[task](input, options);
}
