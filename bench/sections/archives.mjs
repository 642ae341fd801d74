// The exact hypervolume of NMPSO's archives at 10 objectives, as number[][]. pagmo gets only their first points.
import { createProblem, hypervolume, optimize } from '../../dist/index.js';
import { formatFigure, formatRatio, referenceFor, timeOnce } from '../build/shared.mjs';
import { raceHypervolume, timeCell, withFewSamples } from '../compare.mjs';
import { table } from '../tables.mjs';

const OBJECTIVES = 10;
const ARCHIVE = 275;
const SHARED_POINTS = 100;
const TARGET_SECONDS = 10;
const TIME_LIMIT_SECONDS = 40;

/** Divided by the true front's nadir. pagmo cannot take points beyond the reference, which add nothing. */
function archiveOf(name, reference) {
  const problem = { name, objectives: OBJECTIVES };
  const { nadir } = createProblem(problem);
  const { f } = optimize({
    problem,
    algorithm: { name: 'nmpso', population: ARCHIVE },
    evaluations: 100_000,
    seed: 1,
  });
  const scaled = f.map((point) => point.map((value, i) => value / nadir[i]));
  return {
    size: f.length,
    inside: scaled.filter((point) => point.every((value, i) => value < reference[i])),
  };
}

function secondsFor(points, reference) {
  try {
    return timeOnce(() => hypervolume(points, { reference, timeLimitMs: 1000 * TIME_LIMIT_SECONDS })) / 1000;
  } catch (error) {
    if (error.name === 'TimeLimitError') return Infinity;
    throw error;
  }
}

export default function measure(effort, targets) {
  const reference = referenceFor(OBJECTIVES);
  const rows = ['dtlz2', 'wfg4'].map((name) => {
    const { size, inside } = archiveOf(name, reference);
    const seconds = secondsFor(inside, reference);
    const first = { data: Float64Array.from(inside.slice(0, SHARED_POINTS).flat()), columns: OBJECTIVES };
    targets.atMost(`the whole archive of ${name}`, seconds, TARGET_SECONDS, ' s');
    const [pagmo, , ours] = raceHypervolume(first, withFewSamples(effort));
    return [
      name,
      `${inside.length} of ${size}`,
      seconds < Infinity ? formatFigure(seconds) : `over ${TIME_LIMIT_SECONDS}`,
      timeCell(pagmo),
      timeCell(ours),
      formatRatio(pagmo.medianMs / ours.medianMs),
    ];
  });
  return table(
    [
      'Problem',
      'Points inside the reference',
      'All, s',
      `First ${SHARED_POINTS}: pagmo ms`,
      'Ours ms',
      'Ratio',
    ],
    rows,
  );
}
