import { expect, test } from 'vitest';
import { parseProblemText } from '../../src/files/problem-file.js';

test('a repeated key is refused by its path', () => {
  expect(() => parseProblemText('{"variables": {"a": {},\n "a": {}}}')).toThrow(
    'problem.variables.a is repeated at line 2, column 2',
  );
});
