// How MMOPSO and CPSO choose the archive member that a particle follows.
import { Floats, Ints } from '../views';
import { CrowdedArchive } from './crowded-archive';
import { degree, Extent } from './extent';
import { indexOfLeast } from './lanes';
import { Random, uniform } from './random';
import { Solutions } from './solutions';

const UNCHOSEN = -1;

/**
 * Penalty-based boundary intersection. For y = (f - ideal) / scale and a unit direction e, the score is
 * d1 + theta d2 with d1 = y · e and d2 = |y - d1 λ|. As λ is a multiple of e, d2² = |y|² - overlap × d1²
 * with overlap = |λ| (2 - |λ|), so a score needs one dot product.
 */
@unmanaged
export class Intersection {
  /** Per particle: its direction (a row) and its overlap. */
  directions!: Floats;
  overlaps!: Floats;
  scale!: Floats;
  theta!: f64;
  // Work space: y by column, then |y|² and the score of each member.
  shifted!: Floats;
  squares!: Floats;
  scores!: Floats;
}

@unmanaged
export class Bottlenecks {
  extent!: Extent;
  swarmOf!: Ints;
  /** Per archive member, its convergence score. */
  convergence!: Floats;
  /** 1 if a coin, not the convergence score, decides between members of which neither dominates. */
  tossesCoin!: i32;
  /** Work space: the guide found for each pair of objectives. */
  guideOfPair!: Ints;
}

function shiftMembers(rule: Intersection, crowded: CrowdedArchive): void {
  const archive = crowded.archive;
  const size = archive.size[0];
  for (let i = 0; i < size; i++) rule.squares[i] = 0;
  for (let k = 0; k < archive.members.objectives; k++) {
    const column = k * archive.stride;
    for (let i = 0; i < size; i++) {
      const value = (crowded.values[column + i] - archive.low[k]) / rule.scale[k];
      rule.shifted[column + i] = value;
      rule.squares[i] += value * value;
    }
  }
}

function penalised(along: v128, squares: v128, overlap: v128, theta: v128): v128 {
  const across = f64x2.sub(squares, f64x2.mul(overlap, f64x2.mul(along, along)));
  return f64x2.add(along, f64x2.mul(theta, f64x2.sqrt(f64x2.abs(across))));
}

function scoreMembers(rule: Intersection, particle: i32, size: i32, objectives: i32, stride: i32): void {
  const direction = rule.directions.from(particle * objectives);
  const overlap = rule.overlaps.splat(particle);
  const theta = f64x2.splat(rule.theta);
  const squares = rule.squares;
  const scores = rule.scores;
  for (let i = 0; i < size; i += 4) {
    let first = f64x2.splat(0);
    let second = first;
    let column = rule.shifted.from(i);
    for (let k = 0; k < objectives; k++) {
      first = f64x2.add(first, f64x2.mul(column.pair(0), direction.splat(k)));
      second = f64x2.add(second, f64x2.mul(column.pair(2), direction.splat(k)));
      column = column.from(stride);
    }
    scores.setPair(i, inline.always(penalised(first, squares.pair(i), overlap, theta)));
    scores.setPair(i + 2, inline.always(penalised(second, squares.pair(i + 2), overlap, theta)));
  }
}

/** Gives each particle whose entry of `leaders` is negative the member with the least score in its direction. */
export function chooseLeaders(rule: Intersection, crowded: CrowdedArchive, leaders: Ints, count: i32): void {
  const archive = crowded.archive;
  shiftMembers(rule, crowded);
  for (let i = 0; i < count; i++) {
    if (leaders[i] >= 0) continue;
    scoreMembers(rule, i, archive.size[0], archive.members.objectives, archive.stride);
    leaders[i] = indexOfLeast(rule.scores, archive.size[0]);
  }
}

function bottleneckOf(extent: Extent, swarm: Solutions, particle: i32): i32 {
  let bottleneck = 0;
  let greatest: f64 = -Infinity;
  for (let k = 0; k < swarm.objectives; k++) {
    const value = inline.always(degree(extent, swarm, particle, k));
    bottleneck += (k - bottleneck) & -i32(value > greatest);
    greatest = f64x2.extract_lane(f64x2.pmax(f64x2.splat(greatest), f64x2.splat(value)), 0);
  }
  return bottleneck;
}

/** The survivor of comparing the members in order on two objectives alone. */
function guideFor(
  rule: Bottlenecks,
  random: Random,
  archive: Solutions,
  size: i32,
  first: i32,
  second: i32,
): i32 {
  const f = archive.f;
  const objectives = archive.objectives;
  const convergence = rule.convergence;
  const tossesCoin = rule.tossesCoin !== 0;
  let guide = 0;
  let guideFirst = f[first];
  let guideSecond = f[second];
  for (let i = 1, row = objectives; i < size; i++, row += objectives) {
    const gains = i32(f[row + first] < guideFirst) | i32(f[row + second] < guideSecond);
    const loses = i32(f[row + first] > guideFirst) | i32(f[row + second] > guideSecond);
    const winsTie = tossesCoin ? i32(uniform(random) < 0.5) : i32(convergence[i] <= convergence[guide]);
    if (gains - loses + winsTie <= 0) continue;
    guide = i;
    guideFirst = f[row + first];
    guideSecond = f[row + second];
  }
  return guide;
}

/** Bottleneck objective learning: a guide that is good in the swarm's objective and in the particle's worst. */
export function chooseGuides(
  rule: Bottlenecks,
  random: Random,
  archive: Solutions,
  size: i32,
  swarm: Solutions,
  guides: Ints,
  count: i32,
): void {
  const objectives = swarm.objectives;
  for (let pair = 0; pair < objectives * objectives; pair++) rule.guideOfPair[pair] = UNCHOSEN;
  for (let i = 0; i < count; i++) {
    const own = rule.swarmOf[i];
    const bottleneck = bottleneckOf(rule.extent, swarm, i);
    const pair = own < bottleneck ? own * objectives + bottleneck : bottleneck * objectives + own;
    if (rule.tossesCoin !== 0 || rule.guideOfPair[pair] === UNCHOSEN) {
      rule.guideOfPair[pair] = guideFor(rule, random, archive, size, own, bottleneck);
    }
    guides[i] = rule.guideOfPair[pair];
  }
}
