// The terms of the swarms' velocity rules. Each is one pass over the first `count` particles, two variables
// at a time, so an algorithm composes its rule from them. After an odd number of variables the last pair reaches into
// the next row, whose first value is put back afterwards: that is cheaper than a test in the loop.
import { Floats, Ints } from '../views';
import { clampPair } from './lanes';
import { fillUniform, Random, uniform, uniformBetween } from './random';
import { Box } from './solutions';

@unmanaged
export class Flight {
  box!: Box;
  position!: Floats;
  velocity!: Floats;
  /** Per variable; may be Infinity. */
  speedLimit!: Floats;
}

@unmanaged
export class Constriction {
  inertiaLow!: f64;
  inertiaHigh!: f64;
  accelerationLow!: f64;
  accelerationHigh!: f64;
  /** 1 with NMPSO's term from the personal best to the leader, 0 without. */
  thirdTerm!: f64;
}

function putBack(row: Floats, variables: i32, value: f64): void {
  if (variables & 1) row[variables] = value;
}

function between(least: v128, width: v128, shares: v128): v128 {
  return f64x2.add(least, f64x2.mul(width, shares));
}

/** v *= w, with w drawn for every variable from [low, high). */
export function dampVelocity(flight: Flight, random: Random, count: i32, low: f64, high: f64): void {
  const variables = flight.box.variables;
  const noise = flight.box.noise;
  const least = f64x2.splat(low);
  const width = f64x2.splat(high - low);
  // With one w for all, the swarm is a single row.
  const rows = low === high ? 1 : count;
  const length = low === high ? count * variables : variables;
  for (let i = 0; i < rows; i++) {
    const velocity = flight.velocity.from(i * length);
    const next = velocity[length];
    if (low === high) {
      for (let j = 0; j < length; j += 2) velocity.setPair(j, f64x2.mul(least, velocity.pair(j)));
    } else {
      fillUniform(random, noise, length);
      for (let j = 0; j < length; j += 2)
        velocity.setPair(j, f64x2.mul(between(least, width, noise.pair(j)), velocity.pair(j)));
    }
    putBack(velocity, length, next);
  }
}

function pull(velocity: Floats, position: Floats, target: Floats, j: i32, strength: v128): void {
  const step = f64x2.mul(strength, f64x2.sub(target.pair(j), position.pair(j)));
  velocity.setPair(j, f64x2.add(velocity.pair(j), step));
}

/** v += c U (target - x), with U and c in [low, high) drawn for every variable. Particle i aims at rows[i]. */
export function attract(
  flight: Flight,
  random: Random,
  count: i32,
  targets: Floats,
  rows: Ints,
  low: f64,
  high: f64,
): void {
  const variables = flight.box.variables;
  const noise = flight.box.noise;
  const moreNoise = flight.box.moreNoise;
  const least = f64x2.splat(low);
  const width = f64x2.splat(high - low);
  for (let i = 0; i < count; i++) {
    const position = flight.position.from(i * variables);
    const velocity = flight.velocity.from(i * variables);
    const target = targets.from(rows[i] * variables);
    const next = velocity[variables];
    inline.always(fillUniform(random, noise, variables));
    if (low === high) {
      for (let j = 0; j < variables; j += 2)
        inline.always(pull(velocity, position, target, j, f64x2.mul(least, noise.pair(j))));
    } else {
      fillUniform(random, moreNoise, variables);
      for (let j = 0; j < variables; j += 2) {
        const strength = f64x2.mul(between(least, width, moreNoise.pair(j)), noise.pair(j));
        inline.always(pull(velocity, position, target, j, strength));
      }
    }
    putBack(velocity, variables, next);
  }
}

/** Negative above 4, as in SMPSO. */
function constrictionFactor(phi: f64): f64 {
  return phi <= 4 ? 1 : 2 / (2 - phi - Math.sqrt(phi * phi - 4 * phi));
}

/** The whole velocity rule of SMPSO and NMPSO, whose coefficients are drawn once per particle. */
export function constrictVelocity(
  flight: Flight,
  random: Random,
  count: i32,
  rule: Constriction,
  bests: Floats,
  leaders: Floats,
  rows: Ints,
): void {
  const variables = flight.box.variables;
  for (let i = 0; i < count; i++) {
    const inertia = f64x2.splat(uniformBetween(random, rule.inertiaLow, rule.inertiaHigh));
    const c1 = uniformBetween(random, rule.accelerationLow, rule.accelerationHigh);
    const c2 = uniformBetween(random, rule.accelerationLow, rule.accelerationHigh);
    const c3 = uniformBetween(random, rule.accelerationLow, rule.accelerationHigh);
    const toBest = f64x2.splat(c1 * uniform(random));
    const toLeader = f64x2.splat(c2 * uniform(random));
    const bestToLeader = f64x2.splat(c3 * uniform(random) * rule.thirdTerm);
    const factor = f64x2.splat(constrictionFactor(c1 + c2));
    const position = flight.position.from(i * variables);
    const velocity = flight.velocity.from(i * variables);
    const best = bests.from(i * variables);
    const leader = leaders.from(rows[i] * variables);
    const next = velocity[variables];
    for (let j = 0; j < variables; j += 2) {
      let speed = f64x2.mul(inertia, velocity.pair(j));
      speed = f64x2.add(speed, f64x2.mul(toBest, f64x2.sub(best.pair(j), position.pair(j))));
      speed = f64x2.add(speed, f64x2.mul(toLeader, f64x2.sub(leader.pair(j), position.pair(j))));
      speed = f64x2.add(speed, f64x2.mul(bestToLeader, f64x2.sub(leader.pair(j), best.pair(j))));
      velocity.setPair(j, f64x2.mul(factor, speed));
    }
    putBack(velocity, variables, next);
  }
}

/** Limits the speed and moves. A variable that leaves the box stops at the bound, its speed times `rebound`, 1 or -1. */
export function advance(flight: Flight, count: i32, rebound: f64): void {
  const variables = flight.box.variables;
  const lower = flight.box.lower;
  const upper = flight.box.upper;
  const speedLimit = flight.speedLimit;
  const signChange = f64x2.splat(copysign<f64>(0, rebound));
  for (let i = 0; i < count; i++) {
    const position = flight.position.from(i * variables);
    const velocity = flight.velocity.from(i * variables);
    const nextPosition = position[variables];
    const nextVelocity = velocity[variables];
    for (let j = 0; j < variables; j += 2) {
      const speed = clampPair(velocity.pair(j), f64x2.neg(speedLimit.pair(j)), speedLimit.pair(j));
      const free = f64x2.add(position.pair(j), speed);
      const inside = clampPair(free, lower.pair(j), upper.pair(j));
      position.setPair(j, inside);
      velocity.setPair(j, v128.xor(speed, v128.and(signChange, f64x2.ne(free, inside))));
    }
    putBack(position, variables, nextPosition);
    putBack(velocity, variables, nextVelocity);
  }
}
