import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { InputError, messageOf } from '../input/errors.js';
import type { AsyncUserProblem } from '../problems/user-problem.js';
import { guard } from './guard.js';

/** Benchmark names have neither a slash nor a dot. */
export function isModulePath(problem: string): boolean {
  return /[./\\]/.test(problem);
}

/** The module's default export, or else its export `kind`. The library checks its fields. */
async function loadExport(path: string, kind: 'problem' | 'algorithm', fields: string): Promise<object> {
  if (!existsSync(path)) throw new InputError(`the ${kind} module ${path} does not exist`);
  let exports: Record<string, unknown>;
  try {
    exports = await guard(() => import(pathToFileURL(resolve(path)).href));
  } catch (cause) {
    throw new InputError(`the ${kind} module ${path} failed to load: ${messageOf(cause)}`, { cause });
  }
  const value = exports.default ?? exports[kind];
  if (typeof value !== 'object' || value === null) {
    throw new InputError(`${path} must export its ${kind}: export default { ${fields} }`);
  }
  return value;
}

export async function loadProblem(path: string): Promise<AsyncUserProblem> {
  return (await loadExport(path, 'problem', 'variables, objectives, evaluate')) as AsyncUserProblem;
}

export const loadProblemModule = loadProblem;

export function loadAlgorithm(path: string): Promise<object> {
  return loadExport(path, 'algorithm', 'name, defaults, create');
}
