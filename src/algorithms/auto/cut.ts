// The front that a run returns.
import { nondominated, selectSubset } from '../../indicators/index.js';
import type { Backend } from '../../kernels/workspace.js';
import type { Rows, Solutions } from '../algorithm.js';
import { copyRows, pickRows, plainTable } from '../plain-tables.js';
import { unpenalised } from './penalties.js';
import { rowsFrom } from './population.js';

/**
 * Of the least violating rows, up to `count` nondominated ones that keep the most hypervolume, in order of their
 * objectives. Rows with a penalty would stretch the measure, so they are cut apart, to `penalisedShare` of the count.
 */
export function cutFront(
  sources: Rows[],
  count: number,
  penalisedShare: number,
  backend?: Backend,
): Solutions {
  const all = plainTable(
    sources[0].table,
    sources.reduce((sum, source) => sum + source.count, 0),
  );
  let filled = 0;
  for (const source of sources) {
    copyRows(all, filled, source.table, 0, source.count);
    filled += source.count;
  }
  const { f, objectives, violation } = all;

  function pointsOf(rows: number[]) {
    const data = new Float64Array(rows.length * objectives);
    for (let i = 0; i < rows.length; i++) {
      for (let m = 0; m < objectives; m++) data[i * objectives + m] = f[rows[i] * objectives + m];
    }
    return { data, columns: objectives };
  }
  const thin = (rows: number[], most: number): number[] =>
    most > 0 ? selectSubset(pointsOf(rows), { count: most, backend }).map((i) => rows[i]) : [];
  function byObjectives(a: number, b: number): number {
    let m = 0;
    while (m < objectives - 1 && f[a * objectives + m] === f[b * objectives + m]) m++;
    return f[a * objectives + m] - f[b * objectives + m];
  }

  const least = violation.reduce((soFar, each) => Math.min(soFar, each), Infinity);
  const level = rowsFrom(0, filled).filter((row) => violation[row] === least);
  const isOnFront = nondominated(pointsOf(level), { backend });
  const front = level.filter((_, i) => isOnFront[i]);
  const usual = new Set(unpenalised(all, front));
  const penalised = front.filter((row) => !usual.has(row));
  const reserved = Math.min(penalised.length, count - 1, Math.max(1, Math.round(penalisedShare * count)));
  const kept = thin([...usual], count - reserved);
  return pickRows(all, kept.concat(thin(penalised, count - kept.length)).sort(byObjectives));
}
