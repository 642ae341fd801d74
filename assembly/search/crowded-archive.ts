// An archive that deletes its most crowded member, kept incrementally. Each objective has a column of values,
// a column of the members sorted by (value, serial), and a column of gaps between a member's two neighbours.
// A change touches only the neighbours' gaps, and distances are always summed afresh from gaps, so they have
// the bits that sorting from scratch would give. An offer costs O(size × objectives), in vector scans.
// With two objectives the second order is the reverse of the first, so a place in one gives that in the other.
import { Floats, Ints } from '../views';
import { Archive, admit, appendMember, dropMember, moveInColumns, rankByScore } from './archive';
import { indexOfLeast } from './lanes';
import { Solutions } from './solutions';
import { halfGap } from './survival';

const COVERED = -1;
const UNKNOWN = -1;

@unmanaged
export class CrowdedArchive {
  archive!: Archive;
  values!: Floats;
  sorted!: Ints;
  gaps!: Floats;
  /** Per objective, the span that the distances were computed with. */
  spans!: Floats;
  distances!: Floats;
}

/** Lists the members that the row dominates, in ascending order, or gives COVERED if one is at most the row. */
function listDominated(crowded: CrowdedArchive, batch: Solutions, row: i32): i32 {
  const size = crowded.archive.size[0];
  const stride = crowded.archive.stride;
  const objectives = batch.objectives;
  const candidate = batch.f.from(row * objectives);
  let count = 0;
  for (let i = 0; i < size; i += 4) {
    let firstAtMost = i64x2.splat(-1);
    let secondAtMost = firstAtMost;
    let firstAtLeast = firstAtMost;
    let secondAtLeast = firstAtMost;
    let column = crowded.values.from(i);
    for (let k = 0; k < objectives; k++) {
      const value = candidate.splat(k);
      firstAtMost = v128.and(firstAtMost, f64x2.le(column.pair(0), value));
      secondAtMost = v128.and(secondAtMost, f64x2.le(column.pair(2), value));
      firstAtLeast = v128.and(firstAtLeast, f64x2.ge(column.pair(0), value));
      secondAtLeast = v128.and(secondAtLeast, f64x2.ge(column.pair(2), value));
      column = column.from(stride);
    }
    if (!v128.any_true(v128.or(v128.or(firstAtMost, secondAtMost), v128.or(firstAtLeast, secondAtLeast))))
      continue;
    const present = (1 << min(4, size - i)) - 1;
    if ((i64x2.bitmask(firstAtMost) | (i64x2.bitmask(secondAtMost) << 2)) & present) return COVERED;
    let lanes = (i64x2.bitmask(firstAtLeast) | (i64x2.bitmask(secondAtLeast) << 2)) & present;
    for (; lanes !== 0; lanes &= lanes - 1) crowded.archive.listed[count++] = i + ctz(lanes);
  }
  return count;
}

/** How many of the first `count` members of the sorted column that starts at `column` are below `value`. */
function countBelow(crowded: CrowdedArchive, column: i32, count: i32, value: f64): i32 {
  const values = crowded.values;
  const sorted = crowded.sorted;
  let place = column;
  // A binary search without branches, which would be mispredicted half the time.
  for (let span = count + 1; span > 1; span -= span >> 1) {
    place += (span >> 1) & -i32(values[column + sorted[place + (span >> 1) - 1]] < value);
  }
  return place - column;
}

/** Where a member stands in a sorted column. A scan is quicker than a search, whose every step waits for two loads. */
function placeOf(sorted: Ints, member: i32): i32 {
  const wanted = i32x4.splat(member);
  let place = -8;
  let lanes = 0;
  do {
    place += 8;
    const eight = sorted.from(place);
    lanes = i16x8.bitmask(
      i16x8.narrow_i32x4_s(i32x4.eq(eight.quad(0), wanted), i32x4.eq(eight.quad(4), wanted)),
    );
  } while (lanes === 0);
  return place + ctz(lanes);
}

/** Where a member that is not yet in the sorted column belongs. */
function placeFor(crowded: CrowdedArchive, column: i32, count: i32, member: i32): i32 {
  const serial = crowded.archive.serial;
  const value = crowded.values[column + member];
  let place = countBelow(crowded, column, count, value);
  for (; place < count; place++) {
    const other = crowded.sorted[column + place];
    if (crowded.values[column + other] !== value || serial[other] >= serial[member]) break;
  }
  return place;
}

/** listDominated for two objectives, where the second falls as the first rises. `place` members are below `first`. */
function listDominatedInPlane(crowded: CrowdedArchive, place: i32, first: f64, second: f64): i32 {
  const size = crowded.archive.size[0];
  const stride = crowded.archive.stride;
  const listed = crowded.archive.listed;
  const values = crowded.values;
  const sorted = crowded.sorted;
  const before = place < size && values[sorted[place]] === first ? place : place - 1;
  if (before >= 0 && values[stride + sorted[before]] <= second) return COVERED;
  let count = 0;
  for (; place < size && values[stride + sorted[place]] >= second; place++) {
    let at = count++;
    for (; at > 0 && listed[at - 1] > sorted[place]; at--) listed[at] = listed[at - 1];
    listed[at] = sorted[place];
  }
  return count;
}

function updateDistance(crowded: CrowdedArchive, member: i32): void {
  let distance: f64 = 0;
  for (let k = 0; k < crowded.archive.members.objectives; k++) {
    const span = crowded.spans[k];
    if (span > 0) distance += crowded.gaps[k * crowded.archive.stride + member] / span;
  }
  crowded.distances[member] = distance;
}

/** Renews the members at places `first` to `last` of a sorted column of `count`. */
function updateGaps(crowded: CrowdedArchive, column: i32, count: i32, first: i32, last: i32): void {
  const values = crowded.values;
  const sorted = crowded.sorted;
  // With two objectives the same members are renewed again in the second column.
  const isRenewedAgain = column === 0 && crowded.archive.members.objectives === 2;
  for (let place = first < 0 ? 0 : first; place <= last && place < count; place++) {
    const at = column + place;
    const isEnd = place === 0 || place === count - 1;
    crowded.gaps[column + sorted[at]] = isEnd
      ? Infinity
      : halfGap(values[column + sorted[at - 1]], values[column + sorted[at + 1]]);
    if (!isRenewedAgain) inline.always(updateDistance(crowded, sorted[at]));
  }
}

function shift(sorted: Ints, to: i32, from: i32, count: i32): void {
  memory.copy(sorted.address(to), sorted.address(from), usize(count) << 2);
}

/** Enters a member into the columns, which hold exactly the members before it. `place` is that in the first, or UNKNOWN. */
function link(crowded: CrowdedArchive, member: i32, place: i32): void {
  const members = crowded.archive.members;
  for (let k = 0; k < members.objectives; k++) {
    const column = k * crowded.archive.stride;
    crowded.values[column + member] = members.f[member * members.objectives + k];
    if (k === 1 && members.objectives === 2) place = member - place;
    else if (k > 0 || place === UNKNOWN) place = placeFor(crowded, column, member, member);
    shift(crowded.sorted, column + place + 1, column + place, member - place);
    crowded.sorted[column + place] = member;
    updateGaps(crowded, column, member + 1, place - 1, place + 1);
  }
}

function remove(crowded: CrowdedArchive, member: i32): void {
  const archive = crowded.archive;
  const objectives = archive.members.objectives;
  const last = archive.size[0] - 1;
  let place = 0;
  for (let k = 0; k < objectives; k++) {
    const column = k * archive.stride;
    place = k === 1 && objectives === 2 ? last - place : placeOf(crowded.sorted.from(column), member);
    shift(crowded.sorted, column + place, column + place + 1, last - place);
    updateGaps(crowded, column, last, place - 1, place);
  }
  if (member !== last) {
    for (let k = 0; k < objectives; k++) {
      const column = k * archive.stride;
      place = k === 1 && objectives === 2 ? last - 1 - place : placeOf(crowded.sorted.from(column), last);
      crowded.sorted[column + place] = member;
    }
    moveInColumns(crowded.values, objectives, archive.stride, member, last);
    moveInColumns(crowded.gaps, objectives, archive.stride, member, last);
    crowded.distances[member] = crowded.distances[last];
  }
  dropMember(archive, member);
}

/** Recomputes all distances if an objective's span has changed. */
function settleDistances(crowded: CrowdedArchive): void {
  const size = crowded.archive.size[0];
  let hasChanged = false;
  for (let k = 0; k < crowded.archive.members.objectives; k++) {
    const column = k * crowded.archive.stride;
    const span = halfGap(
      crowded.values[column + crowded.sorted[column]],
      crowded.values[column + crowded.sorted[column + size - 1]],
    );
    if (span !== crowded.spans[k]) hasChanged = true;
    crowded.spans[k] = span;
  }
  if (hasChanged) for (let i = 0; i < size; i++) inline.always(updateDistance(crowded, i));
}

/** The member with the least distance, the oldest on ties. */
function mostCrowded(crowded: CrowdedArchive): i32 {
  const size = crowded.archive.size[0];
  const serial = crowded.archive.serial;
  const distances = crowded.distances;
  let worst = indexOfLeast(distances, size);
  const least = distances.splat(worst);
  for (let i = worst + 1; i < size; i += 2) {
    const ties = f64x2.eq(distances.pair(i), least);
    if (!v128.any_true(ties)) continue;
    if (i64x2.bitmask(ties) & 1 && serial[i] < serial[worst]) worst = i;
    if (i64x2.bitmask(ties) & 2 && i + 1 < size && serial[i + 1] < serial[worst]) worst = i + 1;
  }
  return worst;
}

export function offerToCrowded(crowded: CrowdedArchive, batch: Solutions, count: i32): void {
  const archive = crowded.archive;
  for (let row = 0; row < count; row++) {
    if (!admit(archive, batch, row)) continue;
    const isPlane = batch.objectives === 2;
    const place = isPlane ? countBelow(crowded, 0, archive.size[0], batch.f[2 * row]) : UNKNOWN;
    const dominated = isPlane
      ? listDominatedInPlane(crowded, place, batch.f[2 * row], batch.f[2 * row + 1])
      : listDominated(crowded, batch, row);
    if (dominated === COVERED) continue;
    for (let i = dominated - 1; i >= 0; i--) remove(crowded, archive.listed[i]);
    link(crowded, appendMember(archive, batch, row), place);
    if (archive.size[0] <= archive.capacity) continue;
    settleDistances(crowded);
    remove(crowded, mostCrowded(crowded));
  }
}

export function rankCrowded(crowded: CrowdedArchive): void {
  settleDistances(crowded);
  rankByScore(crowded.archive, crowded.distances);
}

/** Derives the columns from members that were loaded from a checkpoint. */
export function rebuildCrowded(crowded: CrowdedArchive): void {
  for (let member = 0; member < crowded.archive.size[0]; member++) link(crowded, member, UNKNOWN);
}
