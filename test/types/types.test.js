import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT } from '../support/cli.js';

test('the programs of this folder compile against the built types, without the DOM library', () => {
  const { status, stdout } = spawnSync(
    join(ROOT, 'node_modules/.bin/tsc'),
    ['-p', join(ROOT, 'test/types')],
    { encoding: 'utf8' },
  );
  expect([status, stdout]).toEqual([0, '']);
});
