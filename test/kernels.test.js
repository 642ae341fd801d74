import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import * as twins from '../src/kernels/js/index.js';
import { openWorkspace, withWorkspace } from '../src/kernels/lending.js';
import { ROOT } from './support/cli.js';

const binary = readFileSync(join(ROOT, 'dist/kernels.wasm'));

test('every kernel has a twin of the same name and number of arguments', () => {
  const imports = {
    env: { memory: new WebAssembly.Memory({ initial: 1 }) },
    host: { now() {}, needMemory() {} },
  };
  const { memory, firstFreeAddress, resetScratch, ...kernels } = new WebAssembly.Instance(
    new WebAssembly.Module(binary),
    imports,
  ).exports;
  const signatures = (functions) =>
    Object.entries(functions)
      .map(([name, { length }]) => `${name}/${length}`)
      .sort();
  expect(signatures(kernels)).toEqual(signatures(twins));
});

test('a job that outgrows its memory is run again, and leaves other workspaces alone', () => {
  const kept = openWorkspace('wasm', (workspace) => workspace.floats(3).fill(7));
  let attempts = 0;
  const length = withWorkspace('wasm', (workspace) => {
    attempts++;
    return workspace.floats(20_000_000).length;
  });
  expect([attempts, length, [...kept]]).toEqual([2, 20_000_000, [7, 7, 7]]);
});

test('a reused workspace hands out zeros', () => {
  withWorkspace('wasm', (workspace) => void workspace.floats(100).fill(1));
  expect(withWorkspace('wasm', (workspace) => workspace.floats(100).every((value) => value === 0))).toBe(
    true,
  );
});

test('a kernel refuses an array from outside its workspace', () => {
  const call = ({ kernels }) => kernels.findNonFinite(new Float64Array(2), 2);
  expect(() => withWorkspace('wasm', call)).toThrow(/outside its workspace/);
});
