// What 0.1.0 promised to programs. The files that it stored are opened in run/, files/, study/, papers/ and bench/.
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import * as library from '../../dist/index.js';
import * as node from '../../dist/node/node.js';
import { runCli } from '../support/cli.js';
import { answersOf, flagsOf } from './program.js';

const released = JSON.parse(
  readFileSync(new URL('../fixtures/released-0.1.0.json', import.meta.url), 'utf8'),
);

test('every export and name is still there', () => {
  expect(Object.keys(library)).toEqual(expect.arrayContaining(released.exports));
  expect(Object.keys(node)).toEqual(expect.arrayContaining(released.nodeExports));
  expect(library.ALGORITHM_NAMES).toEqual(expect.arrayContaining(released.algorithms));
  expect(library.PROBLEM_NAMES).toEqual(expect.arrayContaining(released.problems));
});

test('calls give what they gave, and named algorithms the same bytes', async () => {
  expect(await answersOf(library)).toMatchObject(released.answers);
});

test('every command takes the flags that it took', () => {
  const flags = flagsOf((command) => runCli([command, '--help']).stdout);
  for (const [command, earlier] of Object.entries(released.flags))
    expect(flags[command]).toEqual(expect.arrayContaining(earlier));
});
