// What the hypervolume indicators share: the reference point, and the points that lie inside it.
import type * as v from 'valibot';
import { InputError, show } from '../input/errors.js';
import { backendOption, check, satisfying } from '../input/schema.js';
import type { Workspace } from '../kernels/workspace.js';
import {
  checkOnePerObjective,
  type IndicatorOptions,
  isRow,
  maximizedColumns,
  maximizeOption,
  type PointSet,
  type Points,
  placePoints,
} from './points.js';

export interface ReferenceOptions extends IndicatorOptions {
  /** The worst corner of the measured region, one value per objective, in the same signs as the points. */
  reference: ArrayLike<number>;
}

/** The points strictly better than the reference in every objective. All is minimised, and may be rescaled. */
export interface InsidePoints extends PointSet {
  readonly reference: Float64Array;
  /** The least value of each objective. */
  readonly ideal: Float64Array;
  /** The row of each point in the user's set, unless all are here. */
  readonly sources?: Int32Array;
  readonly givenRows: number;
}

/** While the extents' exponents add up to less than this, no product of extents leaves the range of a double. */
const SAFE_EXPONENT_SUM = 500;

function isReference(value: unknown): boolean {
  if (!isRow(value) || value.length < 1) return false;
  for (let i = 0; i < value.length; i++) if (!Number.isFinite(value[i])) return false;
  return true;
}

export const referenceEntries = {
  reference: satisfying<ArrayLike<number>>('an array of finite numbers, one per objective', isReference),
  maximize: maximizeOption,
  backend: backendOption,
};

export function checkOptions<Schema extends v.GenericSchema>(
  schema: Schema,
  options: unknown,
): v.InferOutput<Schema> {
  // Other libraries take the reference point in this place.
  if (isRow(options)) {
    throw new InputError(
      `options must be an object such as { reference: [1, 1] }; received ${show(options)}`,
    );
  }
  return check(schema, options ?? {});
}

function timesPowerOfTwo(value: number, exponent: number): number {
  // 2 ** exponent itself may be out of range.
  const third = Math.trunc(exponent / 3);
  return value * 2 ** third * 2 ** third * 2 ** (exponent - 2 * third);
}

/**
 * Extents of 1e200, 1e200 and 1e-300 have a volume, but overflow on the way to it. Powers of two that multiply
 * to 1 give all objectives about the same extent, and change neither a digit nor the volume.
 */
function balanceScales(workspace: Workspace, inside: InsidePoints): InsidePoints {
  const { rows, columns, reference, ideal } = inside;
  const exponents: number[] = [];
  let sum = 0;
  let sizeSum = 0;
  for (let column = 0; column < columns; column++) {
    const exponent = Math.round(Math.log2(Math.min(Number.MAX_VALUE, reference[column] - ideal[column])));
    exponents.push(exponent);
    sum += exponent;
    sizeSum += Math.abs(exponent);
  }
  if (sizeSum < SAFE_EXPONENT_SUM) return inside;
  const data = workspace.floats(rows * columns);
  for (let column = 0; column < columns; column++) {
    const share = Math.round(sum / (columns - column));
    const shift = share - exponents[column];
    sum -= share;
    reference[column] = timesPowerOfTwo(reference[column], shift);
    ideal[column] = timesPowerOfTwo(ideal[column], shift);
    for (let i = column; i < rows * columns; i += columns) data[i] = timesPowerOfTwo(inside.data[i], shift);
  }
  return { ...inside, data };
}

export function placeInside(workspace: Workspace, points: Points, options: ReferenceOptions): InsidePoints {
  const given = placePoints(workspace, points, options.maximize);
  const columns = options.reference.length;
  checkOnePerObjective('reference', columns, given.columns);
  const reference = workspace.floats(columns);
  reference.set(options.reference);
  for (const column of maximizedColumns(options.maximize, columns)) reference[column] = -reference[column];

  const ideal = workspace.floats(columns);
  const nadir = workspace.floats(columns);
  let { data, rows } = given;
  let sources: Int32Array | undefined;
  workspace.kernels.boundPoints(data, rows, columns, ideal, nadir);
  if (nadir.some((worst, column) => worst >= reference[column])) {
    data = workspace.floats(rows * columns);
    sources = workspace.ints(rows);
    rows = workspace.kernels.collectInside(given.data, given.rows, columns, reference, data, sources);
    workspace.kernels.boundPoints(data, rows, columns, ideal, nadir);
  }
  const inside = { data, rows, columns, reference, ideal, sources, givenRows: given.rows };
  return rows === 0 ? inside : balanceScales(workspace, inside);
}

/** Refuses a volume that has overflowed. */
export function checkVolume(volume: number): number {
  if (Number.isFinite(volume)) return volume;
  throw new InputError(
    `the volume between points and reference exceeds the largest number, ${show(Number.MAX_VALUE)}; scale the objectives down or move reference closer`,
  );
}
