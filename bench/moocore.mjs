// Sets our times against moocore's, which is not run: it has no Debian package. Its times are warm minima of
// version 0.20, built with -O3 -march=native, on two cores of an AMD EPYC. They are kept in sort units, and each row
// times that unit afresh.
import { formatFigure, formatRatio, interleave, samplerOf } from './build/shared.mjs';
import { sortUnitSampler } from './compare.mjs';
import { labelOf, prepareCall } from './jobs.mjs';

export const MOOCORE_HEADER = [
  'Task, objectives, points',
  'moocore ms, recorded',
  'Flat ms',
  'Ratio',
  '`number[][]` ms',
  'Ratio',
];

/** The cells under MOOCORE_HEADER, then the ratio with `out` if the job has one. Targets are for flat input. */
export function raceMoocore(job, effort, targets) {
  const forms = ['flat', 'rows', ...(job.hasOut ? ['out'] : [])];
  const sides = forms.map((form) => samplerOf(prepareCall({ ...job, form })));
  const [unit, ...ours] = interleave([sortUnitSampler(), ...sides], effort).map(({ minimumMs }) => minimumMs);
  const moocoreMs = job.units * unit;
  targets.atLeast(`${labelOf(job)}, against moocore`, moocoreMs / ours[0], job.target);
  const [flat, rows, out] = ours.map((ms) => [formatFigure(ms), formatRatio(moocoreMs / ms)]);
  return [labelOf(job), formatFigure(moocoreMs), ...flat, ...rows, ...(out?.slice(1) ?? [])];
}
