import fc from 'fast-check';
import seedrandom from 'seedrandom';
import { describe, expect, test } from 'vitest';
import { withWorkspace } from '../../src/kernels/lending.js';
import { BACKENDS } from '../support/backends.js';
import { EXTREMES } from './sets.js';

const KEYS = {
  uniform: (random) => random(),
  ascending: (_random, i) => i,
  descending: (_random, i) => -i,
  tied: (random) => Math.floor(random() * 5) - 2,
  'signed zero': (random) => (random() < 0.5 ? 0 : -0),
  'partly infinite': (random) => (random() < 0.1 ? (random() - 0.5) * Infinity : random()),
  'infinite but for one value': (random) => [-Infinity, 3, Infinity][Math.floor(random() * 3)],
  'only infinite': (random) => (random() - 0.5) * Infinity,
  skewed: (random) => random() ** 100,
  'every magnitude': (random) => Math.sign(random() - 0.5) * 2 ** (random() * 2097 - 1074),
  subnormal: (random) => Math.floor(random() * 100 - 50) * 5e-324,
  'neighbouring doubles and an outlier': (random, i) =>
    i === 3 ? -1e300 : 1 + Math.floor(random() * 99) * 2 ** -52,
  extreme: (random) => EXTREMES[Math.floor(random() * EXTREMES.length)],
};

const plainOrder = (keys) => [...keys.keys()].sort((a, b) => (keys[a] > keys[b]) - (keys[a] < keys[b]));

describe.each(BACKENDS)('sortIndices on %s', (backend) => {
  function sorted(keys, offset = 0, stride = 1) {
    return withWorkspace(backend, (workspace) => {
      const values = workspace.floats(offset + keys.length * stride).fill(NaN);
      for (const [i, key] of keys.entries()) values[offset + i * stride] = key;
      const order = workspace.ints(keys.length + 1).fill(-7);
      workspace.kernels.sortIndices(values, offset, stride, keys.length, order);
      expect(order[keys.length]).toBe(-7);
      return Array.from(order.subarray(0, keys.length));
    });
  }

  test.each(Object.keys(KEYS))('is a stable sort of %s keys', (kind) => {
    const random = seedrandom(kind);
    for (const count of [0, 1, 2, 3, 15, 16, 17, 18, 31, 32, 33, 200, 1025, 40_000]) {
      const keys = Array.from({ length: count }, (_, i) => KEYS[kind](random, i));
      expect(sorted(keys, count % 3, 1 + (count % 4)).join(), `${count} keys`).toBe(plainOrder(keys).join());
    }
  });

  test('is a stable sort of any doubles', () => {
    const anyKeys = fc.array(fc.double({ noNaN: true }), { maxLength: 300, size: 'max' });
    const property = fc.property(anyKeys, (keys) => sorted(keys).join() === plainOrder(keys).join());
    fc.assert(property, { seed: 1, numRuns: 300 });
  });

  test('still gives each index once when keys are NaN', () => {
    const random = seedrandom('NaN');
    for (const share of [0.1, 0.9, 1]) {
      const keys = Array.from({ length: 500 }, () => (random() < share ? NaN : random() ** 50));
      expect(sorted(keys).sort((a, b) => a - b)).toEqual([...keys.keys()]);
    }
  });
});
