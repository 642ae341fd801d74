// Models often answer a bad design with a huge value. Such a value lies beyond a gap that dwarfs the range of the others.
import type { Solutions } from '../algorithm.js';

/** The gap must be so many ranges wide if the values beyond it lie close together, and WIDE_GAP if they do not. */
const GAP = 30;
const WIDE_GAP = 10_000;
/** Fewer values than this say nothing about the usual range. */
const MIN_USUAL = 5;
const MAX_DESCENTS = 8;

/** The least of the first `count` values that is a penalty, or Infinity. */
function findWall(values: Float64Array, count: number): number {
  let low = Infinity;
  let top = -Infinity;
  for (let i = 0; i < count; i++) {
    if (values[i] < low) low = values[i];
    if (values[i] > top) top = values[i];
  }
  let wall = Infinity;
  for (let descent = 0; descent < MAX_DESCENTS && top > low; descent++) {
    const band = (top - low) / GAP;
    let inBand = 0;
    for (let i = 0; i < count; i++) inBand += +(values[i] <= low + band);
    if (inBand < MIN_USUAL) break;
    let below = low;
    let above = top;
    for (let i = 0; i < count; i++) {
      if (values[i] <= low + band) below = Math.max(below, values[i]);
      else above = Math.min(above, values[i]);
    }
    if (top - above <= band || above - low > WIDE_GAP * (below - low)) {
      // Values that are spread over many decades have wide gaps by nature.
      let spreadOut = 0;
      for (let i = 0; i < count; i++)
        spreadOut += +(values[i] <= below && values[i] - low > (below - low) / GAP);
      if (2 * spreadOut > inBand) wall = above;
    }
    top = below;
  }
  return wall;
}

let values = new Float64Array(0);

/** Those of `rows` that have a penalty in no objective: `rows` itself if that is all of them, or too few to trust. */
export function unpenalised(
  { f, objectives }: Pick<Solutions, 'f' | 'objectives'>,
  rows: number[],
): number[] {
  if (values.length < rows.length) values = new Float64Array(2 * rows.length);
  let usual = rows;
  for (let m = 0; m < objectives; m++) {
    // Halving keeps differences finite.
    for (let i = 0; i < rows.length; i++) values[i] = 0.5 * f[rows[i] * objectives + m];
    const wall = findWall(values, rows.length);
    if (wall < Infinity) usual = usual.filter((row) => 0.5 * f[row * objectives + m] < wall);
  }
  return usual.length < MIN_USUAL ? rows : usual;
}
