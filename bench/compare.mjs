// What the sections share.
import { hypervolume } from '../dist/index.js';
import {
  formatFigure,
  formatShare,
  interleave,
  makePoints,
  referenceFor,
  samplerOf,
} from './build/shared.mjs';
import { pagmoSampler } from './pagmo.mjs';

const LEAD_IN_SPANS = 3;
const LONG_CALL_MS = 100;
const PEER_TOLERANCE = 1e-9;
/** For calls that take seconds. */
const MIN_SAMPLES = 3;
const SORTED_VALUES = 100_000;

/**
 * A side to interleave with pagmo. Starting the harness forks this process, after which every page faults once
 * more, so each sample has a lead-in. As in the harness, a long call needs none.
 */
export function besidePagmo(call) {
  const sample = samplerOf(call);
  return (spanMs) => {
    const perCallMs = sample(LEAD_IN_SPANS * spanMs);
    return perCallMs < LONG_CALL_MS ? sample(spanMs) : perCallMs;
  };
}

/** A side that times the sort unit, a gauge of the machine's speed. Refilling the array is not timed. */
export function sortUnitSampler() {
  const { data } = makePoints('cloud', 1, SORTED_VALUES);
  const values = new Float64Array(SORTED_VALUES);
  return (spanMs) => {
    let [elapsed, calls] = [0, 0];
    for (; elapsed < spanMs; calls++) {
      values.set(data);
      const start = performance.now();
      values.sort();
      elapsed += performance.now() - start;
    }
    return elapsed / calls;
  };
}

export function timeCell({ medianMs, spread }, scale = 1) {
  return `${formatFigure(medianMs * scale)} (${formatShare(spread)})`;
}

export function toRows({ data, columns }) {
  const rows = [];
  for (let start = 0; start < data.length; start += columns) {
    const row = new Array(columns);
    for (let column = 0; column < columns; column++) row[column] = data[start + column];
    rows.push(row);
  }
  return rows;
}

export function withFewSamples(effort) {
  return { ...effort, leastSamples: Math.min(effort.leastSamples, MIN_SAMPLES) };
}

/** A time means nothing if the answer is wrong, so a difference stops the benchmark. */
export function checkAgainstPagmo(what, ours, theirs) {
  if (!(Math.abs(ours - theirs) <= PEER_TOLERANCE * Math.abs(theirs))) {
    throw new Error(`${what} is ${ours}, but pagmo gives ${theirs}`);
  }
}

/** The timings of pagmo, of flat input and of number[][] input. */
export function raceHypervolume(points, effort) {
  const options = { reference: referenceFor(points.columns), backend: 'wasm' };
  const pagmo = pagmoSampler(['hypervolume', points.columns, options.reference[0]], points.data);
  const ours = [points, toRows(points)].map((input) => besidePagmo(() => hypervolume(input, options)));
  const timings = interleave([pagmo, ...ours], effort);
  checkAgainstPagmo(
    `the hypervolume in ${points.columns} objectives`,
    hypervolume(points, options),
    pagmo.value,
  );
  return timings;
}
