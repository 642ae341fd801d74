// A thread of `run --workers`. It loads the user's module once and evaluates what it is sent.
import { Tinypool } from 'tinypool';
import type { Evaluation } from '../problems/user-problem.js';
import { loadProblemModule } from './modules.js';

export interface BatchPart {
  x: Float64Array;
  f: Float64Array;
  g: Float64Array;
  rows: number;
}

const problem = await loadProblemModule(Tinypool.workerData.path);

export async function evaluate(x: number[]): Promise<Evaluation | undefined> {
  return problem.evaluate?.(x);
}

export async function evaluateBatch(part: BatchPart): Promise<BatchPart> {
  await problem.evaluateBatch?.(part.x, part.f, part.g, part.rows);
  return part;
}
