// Hypervolume and contributions for 2 and 3 objectives in O(n log n), of points that are all strictly below the
// reference. Every term added is a product of differences of input values, so nothing cancels, and `lost`
// gathers what rounding takes from a long sum.
//
// With 3 objectives the points arrive in order of z, and the region that they cover in the x-y plane is kept as
// a list of strips. A strip starts at the x of a point and is named by that point's rank in x, from 1; it ends
// where the next starts. Strip 0, at the far left, is empty, and strip n + 1 starts at the reference.
// A point adds one strip, and all but a few of the strips that it visits are removed or demoted.
import { sortIndices } from '../dominance/sort';
import { takeScratch } from '../scratch';
import { Floats, Ints } from '../views';
import { area, areaContributions } from './areas';
import { createRankSet } from './rank-set';

/** A strip's fields lie together, since in a large set each visit to a strip misses the cache. */
@unmanaged
class Strip {
  left!: f64;
  /** The strip is covered from this y up. */
  best!: f64;
  next!: i32;
  /** For contributions: from `best` up to `second`, `owner` alone has covered it since the z in `since`. */
  owner!: i32;
  second!: f64;
  since!: f64;
}

/** Without the fields that only contributions need. */
const SHORT_STRIP_BYTES = 24;
const STRIP_BYTES = 40;

function stripAt(strips: usize, stripBytes: i32, rank: i32): Strip {
  return changetype<Strip>(strips + rank * stripBytes);
}

/** A point as the sweep meets it. */
@unmanaged
class Arrival {
  y!: f64;
  z!: f64;
  rank!: i32;
}

const ARRIVAL_BYTES = 24;
/** Points are fetched this many at a time, so that their cache misses overlap. The sweep's branches prevent that. */
const BLOCK_ROWS = 256;

function arrivalAt(block: usize, i: i32): Arrival {
  return changetype<Arrival>(block + (i & (BLOCK_ROWS - 1)) * ARRIVAL_BYTES);
}

/** Fills `block` with the first of `count` points in `order`, and writes the x of their strips. */
function fetchBlock(
  points: Floats,
  order: Ints,
  count: i32,
  ranks: Ints,
  strips: usize,
  stripBytes: i32,
  block: usize,
): void {
  const end = min(count, BLOCK_ROWS);
  for (let i = 0; i < end; i++) {
    const point = points.from(3 * order[i]);
    const arrival = arrivalAt(block, i);
    v128.store(changetype<usize>(arrival), point.pair(1));
    arrival.rank = ranks[order[i]];
  }
  for (let i = 0; i < end; i++)
    stripAt(strips, stripBytes, arrivalAt(block, i).rank).left = points[3 * order[i]];
}

/** Gives the strip of each point, and leaves the points' order in z in `order`. */
function rankStrips(points: Floats, rows: i32, order: Ints): Ints {
  const ranks = takeScratch<Ints>(rows, 4);
  sortIndices(points, 0, 3, rows, order);
  for (let i = 0; i < rows; i++) ranks[order[i]] = i + 1;
  sortIndices(points, 2, 3, rows, order);
  return ranks;
}

/** Taken after the sorts, so that it reuses their memory. Only the first and the last strip are set. */
function takeStrips(rows: i32, reference: Floats, stripBytes: i32): usize {
  const strips = takeScratch<usize>(rows + 2, stripBytes);
  stripAt(strips, stripBytes, 0).best = reference[1];
  stripAt(strips, stripBytes, 0).next = rows + 1;
  stripAt(strips, stripBytes, rows + 1).left = reference[0];
  stripAt(strips, stripBytes, rows + 1).best = -Infinity;
  return strips;
}

function volume(points: Floats, rows: i32, reference: Floats): f64 {
  const order = takeScratch<Ints>(rows, 4);
  const ranks = rankStrips(points, rows, order);
  const strips = takeStrips(rows, reference, SHORT_STRIP_BYTES);
  const block = takeScratch<usize>(BLOCK_ROWS, ARRIVAL_BYTES);
  const present = createRankSet(rows);
  let sum = 0.0;
  let lost = 0.0;
  for (let i = 0; i < rows; i++) {
    if (i % BLOCK_ROWS === 0)
      fetchBlock(points, order.from(i), rows - i, ranks, strips, SHORT_STRIP_BYTES, block);
    const arrival = arrivalAt(block, i);
    const y = arrival.y;
    const rank = arrival.rank;
    const before = stripAt(strips, SHORT_STRIP_BYTES, present.below(rank));
    if (before.best <= y) continue;
    present.add(rank);
    const strip = stripAt(strips, SHORT_STRIP_BYTES, rank);
    let next = before.next;
    let after = stripAt(strips, SHORT_STRIP_BYTES, next);
    let gained = (after.left - strip.left) * (before.best - y);
    while (after.best >= y) {
      present.remove(next);
      next = after.next;
      const following = stripAt(strips, SHORT_STRIP_BYTES, next);
      gained += (following.left - after.left) * (after.best - y);
      after = following;
    }
    strip.best = y;
    strip.next = next;
    before.next = rank;
    const term = gained * (reference[2] - arrival.z);
    lost += sum - (sum + term) + term;
    sum += term;
  }
  return sum + lost;
}

/** What the owner of `strip`, which ends at the x `right`, has covered alone up to `z`. */
function coveredAlone(strip: Strip, right: f64, z: f64): f64 {
  return (right - strip.left) * (strip.second - strip.best) * (z - strip.since);
}

function volumeContributions(points: Floats, rows: i32, reference: Floats, contributions: Floats): void {
  const order = takeScratch<Ints>(rows, 4);
  const ranks = rankStrips(points, rows, order);
  const strips = takeStrips(rows, reference, STRIP_BYTES);
  const block = takeScratch<usize>(BLOCK_ROWS, ARRIVAL_BYTES);
  const present = createRankSet(rows);
  const empty = stripAt(strips, STRIP_BYTES, 0);
  empty.owner = 0;
  empty.second = reference[1];
  empty.since = reference[2];
  stripAt(strips, STRIP_BYTES, rows + 1).second = -Infinity;

  for (let i = 0; i < rows; i++) {
    if (i % BLOCK_ROWS === 0) fetchBlock(points, order.from(i), rows - i, ranks, strips, STRIP_BYTES, block);
    const row = order[i];
    const arrival = arrivalAt(block, i);
    const y = arrival.y;
    const z = arrival.z;
    let rank = arrival.rank;
    const before = stripAt(strips, STRIP_BYTES, present.below(rank));
    if (before.second <= y) continue;
    present.add(rank);
    let strip = stripAt(strips, STRIP_BYTES, rank);
    strip.best = before.best;
    strip.next = before.next;
    strip.owner = before.owner;
    strip.second = before.second;
    strip.since = before.since;
    before.next = rank;

    for (let kept = strip; strip.second > y; ) {
      const after = stripAt(strips, STRIP_BYTES, strip.next);
      contributions[strip.owner] += coveredAlone(strip, after.left, z);
      strip.since = z;
      if (y < strip.best) {
        strip.second = strip.best;
        strip.best = y;
        strip.owner = row;
      } else strip.second = y;
      if (kept !== strip && kept.best === strip.best && kept.second === strip.second) {
        kept.next = strip.next;
        present.remove(rank);
      } else kept = strip;
      rank = strip.next;
      strip = after;
    }
  }
  for (let rank = empty.next; rank <= rows; ) {
    const strip = stripAt(strips, STRIP_BYTES, rank);
    rank = strip.next;
    contributions[strip.owner] += coveredAlone(strip, stripAt(strips, STRIP_BYTES, rank).left, reference[2]);
  }
}

/** The hypervolume of one or more points of 2 or 3 objectives. */
export function sweepVolume(points: Floats, rows: i32, columns: i32, reference: Floats): f64 {
  return columns === 2 ? area(points, rows, reference) : volume(points, rows, reference);
}

/** Adds to `contributions` the volume that each of one or more points of 2 or 3 objectives covers alone. */
export function sweepContributions(
  points: Floats,
  rows: i32,
  columns: i32,
  reference: Floats,
  contributions: Floats,
): void {
  if (columns === 2) areaContributions(points, rows, reference, contributions);
  else volumeContributions(points, rows, reference, contributions);
}
