// A thread of `run --workers`. It loads the user's module once and evaluates what it is sent.
import { throwUnclaimed } from './guard.js';
import { loadProblem } from './modules.js';

export interface BatchPart {
  x: Float64Array;
  f: Float64Array;
  g: Float64Array;
  rows: number;
}

const problem = await loadProblem(new URL(import.meta.url).searchParams.get('path') as string);

export function evaluate(x: number[]): unknown {
  throwUnclaimed();
  return problem.evaluate?.(x);
}

export async function evaluateBatch(part: BatchPart): Promise<BatchPart> {
  throwUnclaimed();
  await problem.evaluateBatch?.(part.x, part.f, part.g, part.rows);
  return part;
}
