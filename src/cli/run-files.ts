// The files that `run` writes. Each is replaced atomically.

import { accessSync, constants, mkdtempSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, extname, join, resolve } from 'node:path';
import { resultToCsv } from '../files/write.js';
import { writeDurably } from '../host/write.js';
import { InputError } from '../input/errors.js';
import { drawnFrontSize } from '../plots/true-front.js';
import type { BenchmarkProblem } from '../problems/index.js';
import type { Salvage } from '../run/evaluation-error.js';
import type { Result } from '../run/index.js';

export interface Destinations {
  out?: string;
  plot?: string;
  checkpoint?: string;
}

function checkDestination(flag: string, path: string, extensions: string[]): void {
  if (extensions.length > 0 && !extensions.includes(extname(path).toLowerCase())) {
    throw new InputError(`${flag} must end in ${extensions.join(' or ')}; received ${path}`);
  }
  try {
    accessSync(`${dirname(path)}/`, constants.W_OK);
  } catch {
    throw new InputError(`${flag} ${path} cannot be written: ${dirname(path)} is not a writable folder`);
  }
  if (statSync(path, { throwIfNoEntry: false })?.isDirectory())
    throw new InputError(`${flag} ${path} is a folder`);
}

/** Called before the run, so that its result is not lost to a mistyped path. */
export function checkDestinations({ out, plot, checkpoint }: Destinations): void {
  if (out !== undefined) checkDestination('--out', out, ['.json', '.csv']);
  if (plot !== undefined) checkDestination('--plot', plot, ['.svg']);
  if (checkpoint === undefined) return;
  checkDestination('--checkpoint', checkpoint, []);
  if ([out, plot].some((path) => path !== undefined && resolve(path) === resolve(checkpoint))) {
    throw new InputError(`--checkpoint ${checkpoint} must differ from --out and --plot`);
  }
}

export function writeResult(path: string, result: Result): void {
  writeDurably(
    path,
    extname(path).toLowerCase() === '.csv' ? resultToCsv(result) : `${JSON.stringify(result)}\n`,
  );
}

export async function writePlot(
  path: string,
  result: Result,
  problemName: string,
  benchmark: BenchmarkProblem | undefined,
): Promise<void> {
  // The plotting library is large, and most runs do without it.
  const { frontSvg } = await import('../plots/svg.js');
  const { name } = result.options.algorithm;
  const svg = frontSvg({
    title: `${problemName}: ${result.f.length} ${result.feasible === false ? 'infeasible ' : ''}solutions after ${result.evaluations} evaluations`,
    series: [{ name, points: result.f }],
    objectiveNames: result.objectiveNames.map((objective, k) =>
      result.maximize[k] ? `${objective} (maximised)` : objective,
    ),
    trueFront: benchmark?.front(drawnFrontSize(benchmark.objectives)),
  });
  writeDurably(path, svg);
}

/** Keeps the work of a run that failed without --checkpoint, and says in the error where it is. */
export function rescue(error: Error & Partial<Salvage>, { checkpoint }: Destinations): void {
  if (!error.checkpoint || !error.result?.evaluations) return;
  const path = checkpoint ?? join(mkdtempSync(join(tmpdir(), 'pareto-swarm-')), 'checkpoint.json');
  if (checkpoint === undefined) writeDurably(path, error.checkpoint);
  error.message += `\nThe first ${error.result.evaluations} evaluations are saved; go on with --checkpoint ${path}`;
}
