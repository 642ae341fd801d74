import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { InputError, messageOf } from '../input/errors.js';
import type { AsyncUserProblem } from '../problems/user-problem.js';

/** Benchmark names have neither a slash nor a dot. */
export function isModulePath(problem: string): boolean {
  return /[./\\]/.test(problem);
}

/** The module's default export, or else its export `problem`. The library checks its fields. */
export async function loadProblemModule(path: string): Promise<AsyncUserProblem> {
  if (!existsSync(path)) throw new InputError(`the problem module ${path} does not exist`);
  let exports: { default?: unknown; problem?: unknown };
  try {
    exports = await import(pathToFileURL(resolve(path)).href);
  } catch (cause) {
    throw new InputError(`the problem module ${path} failed to load: ${messageOf(cause)}`, { cause });
  }
  const problem = exports.default ?? exports.problem;
  if (typeof problem !== 'object' || problem === null) {
    throw new InputError(`${path} must export a problem: export default { variables, objectives, evaluate }`);
  }
  return problem as AsyncUserProblem;
}
