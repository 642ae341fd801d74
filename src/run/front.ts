import type { Rows, Solutions } from '../algorithms/algorithm.js';
import { copyRows, plainTable } from '../algorithms/plain-tables.js';
import { type FlatPoints, nondominated } from '../indicators/index.js';
import type { Backend } from '../kernels/workspace.js';
import { flipMaximized, type Outputs } from '../problems/forms.js';
import { rowOf } from '../problems/space.js';
import type { ResolvedProblem } from './problem.js';

/** The minimised objectives of some rows. */
export function pointsOf({ f, objectives }: Solutions, rows: readonly number[]): FlatPoints {
  const data = new Float64Array(rows.length * objectives);
  for (let i = 0; i < rows.length; i++)
    for (let k = 0; k < objectives; k++) data[i * objectives + k] = f[rows[i] * objectives + k];
  return { data, columns: objectives };
}

/** Finite, unless the table has only failures. */
export function leastViolationOf({ violation }: Solutions): number {
  return violation.reduce((least, value) => Math.min(least, value), Infinity);
}

/** The least violating rows that no other dominates or, earlier in the table, equals. */
export function bestRowsOf(table: Solutions, backend?: Backend): number[] {
  const least = leastViolationOf(table);
  if (least === Infinity) return [];
  const level: number[] = [];
  for (let row = 0; row < table.violation.length; row++) if (table.violation[row] === least) level.push(row);
  const mask = nondominated(pointsOf(table, level), { backend });
  return level.filter((_, i) => mask[i]);
}

/** A copy of the best solutions. Copying is flat and cheap; filtering, and rows in the user's terms, come on demand. */
export class Front {
  readonly table: Solutions;
  private chosen?: number[];

  /** `backend` is only ever `'js'`: filtering gives the same on both, and must not fail for want of a WASM memory. */
  constructor(
    private readonly problem: ResolvedProblem,
    parts: Rows[],
    private readonly outputsOf: (x: number[]) => Outputs | undefined,
    readonly backend: 'js' | undefined,
  ) {
    this.table = plainTable(
      problem,
      parts.reduce((sum, { count }) => sum + count, 0),
    );
    let end = 0;
    for (const { table, count } of parts) {
      copyRows(this.table, end, table, 0, count);
      end += count;
    }
  }

  get rows(): number[] {
    this.chosen ??= bestRowsOf(this.table, this.backend);
    return this.chosen;
  }

  set rows(rows: number[]) {
    this.chosen = rows;
  }

  get isFeasible(): boolean {
    return this.table.violation.includes(0);
  }

  x(): number[][] {
    return this.rows.map((row) => this.problem.space.decode(this.table.x, row));
  }

  f(): number[][] {
    return this.rows.map((row) => {
      const f = rowOf(this.table.f, row, this.table.objectives);
      flipMaximized(this.problem.maximize, f);
      return f;
    });
  }

  g(): number[][] {
    return this.rows.map((row) => rowOf(this.table.g, row, this.table.constraints));
  }

  designs(): object[] {
    return this.x().map((x, i) => this.problem.form.designOf(x, this.table, this.rows[i], this.outputsOf(x)));
  }
}
