import seedrandom from 'seedrandom';
import { expect, test } from 'vitest';
import { seedState } from '../../src/kernels/seed.ts';

test.each([
  ['a digit', '1'],
  ['letters beyond ASCII', 'größe 雪 \ud800'],
  ['a text as long as the key', 'x'.repeat(250)],
  ['a text that is folded into the key', 'a long seed, '.repeat(90)],
])('%s gives the numbers of seedrandom, whatever the state held', (_, seed) => {
  const state = new Int32Array(100).fill(-1);
  seedState(state, seed);
  const { int32 } = seedrandom(encodeURIComponent(JSON.stringify(seed)));
  expect([...state]).toEqual(Array.from(state, () => int32()));
});
