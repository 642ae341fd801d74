import fc from 'fast-check';
import seedrandom from 'seedrandom';
import { describe, expect, test } from 'vitest';
import { BACKENDS } from '../support/backends.js';
import { expectStableSort, KEYS, plainOrder, sorted } from './keys.js';

describe.each(BACKENDS)('sortIndices on %s', (backend) => {
  test.each(Object.keys(KEYS))('is a stable sort of %s keys', (kind) => {
    expectStableSort(backend, kind, [0, 1, 2, 3, 15, 16, 17, 18, 31, 32, 33, 200, 1025]);
  });

  test('is a stable sort of any doubles', () => {
    const anyKeys = fc.array(fc.double({ noNaN: true }), { maxLength: 300, size: 'max' });
    const property = fc.property(anyKeys, (keys) => sorted(backend, keys).join() === plainOrder(keys).join());
    fc.assert(property, { seed: 1, numRuns: 300 });
  });

  test('still gives each index once when keys are NaN', () => {
    const random = seedrandom('NaN');
    for (const share of [0.1, 0.9, 1]) {
      const keys = Array.from({ length: 500 }, () => (random() < share ? NaN : random() ** 50));
      expect(sorted(backend, keys).sort((a, b) => a - b)).toEqual([...keys.keys()]);
    }
  });
});
