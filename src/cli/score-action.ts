import { createReadStream, existsSync, realpathSync, statSync } from 'node:fs';
import { maximizedObjectives, parsePicks, readFrontFor } from '../files/choices.js';
import { checkFileSize } from '../files/decode.js';
import { nondominatedCsv } from '../files/nondominated-rows.js';
import { type ParseOptions, readPointFile } from '../files/read.js';
import {
  DEFAULT_TIME_LIMIT_MS,
  describeSettings,
  type Score,
  scoreFile,
  scoreTable,
  trueFrontFor,
} from '../files/score.js';
import { writeDurably } from '../host/write.js';
import { InputError, messageOf } from '../input/errors.js';
import type { Backend } from '../kernels/workspace.js';

export interface ScoreFlags extends Omit<ParseOptions, 'columns'> {
  reference?: number[];
  front?: string;
  problem?: string;
  columns?: string;
  maximize?: string | true;
  nondominated?: string;
  timeLimit?: number;
  samples?: number;
  backend?: Backend;
  json?: boolean;
}

const STANDARD_STREAM = '-';
const FILE_FAULTS: Record<string, string> = {
  ENOENT: 'no such file or folder',
  ENOTDIR: 'no such file or folder',
  EISDIR: 'it is a folder',
  EACCES: 'permission denied',
};

/** Puts the file's name before the message of whatever goes wrong with it. */
async function about<T>(path: string, work: () => T | Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (error) {
    const fault = FILE_FAULTS[(error as NodeJS.ErrnoException).code ?? ''];
    if (!fault && !(error instanceof InputError)) throw error;
    throw new InputError(
      `${path === STANDARD_STREAM ? 'standard input' : path}: ${fault ?? messageOf(error)}`,
    );
  }
}

async function readBytes(path: string): Promise<Buffer> {
  if (path !== STANDARD_STREAM) checkFileSize(statSync(path).size);
  else if (process.stdin.isTTY) throw new InputError('name a file to score, or pipe one in');
  // A pipe has no size to look up, so the bytes are counted as they come.
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of path === STANDARD_STREAM ? process.stdin : createReadStream(path)) {
    size += chunk.length;
    checkFileSize(size);
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}

function printNotes(notes: string[]): void {
  for (const note of notes) console.error(`note: ${note}`);
}

function formatScores(scores: Score[]): string {
  const rows = scoreTable(scores);
  const widths = rows[0].map((_, column) =>
    rows.reduce((most, row) => Math.max(most, row[column].length), 0),
  );
  const lines = rows.map((row) => row.map((cell, column) => cell.padStart(widths[column])).join('  '));
  return `${describeSettings(scores[0])}\n\n${lines.join('\n')}\n`;
}

function checkFlags(
  path: string,
  { timeLimit = 1, samples = 1, nondominated, json, front }: ScoreFlags,
): void {
  if (timeLimit <= 0) throw new InputError(`--time-limit must be above 0; received ${timeLimit}`);
  if (!Number.isInteger(samples) || samples < 1) {
    throw new InputError(`--samples must be an integer of at least 1; received ${samples}`);
  }
  if (nondominated === STANDARD_STREAM && json) {
    throw new InputError('--json and "--nondominated -" both print; write the rows to a file');
  }
  if (path === STANDARD_STREAM && front === STANDARD_STREAM) {
    throw new InputError('the points and --front cannot both come from standard input');
  }
  const isInput = (input?: string): boolean =>
    !!input && existsSync(input) && realpathSync(input) === realpathSync(nondominated ?? '');
  if (nondominated && existsSync(nondominated) && [path, front].some(isInput)) {
    throw new InputError(
      `--nondominated would overwrite ${nondominated}, which is being read; name another file`,
    );
  }
}

export async function score(argument: string | undefined, flags: ScoreFlags): Promise<void> {
  // In "score --maximize front.csv" the flag has taken the file for its list.
  const tookFile = !argument && typeof flags.maximize === 'string' && existsSync(flags.maximize);
  const path = tookFile ? String(flags.maximize) : (argument ?? STANDARD_STREAM);
  checkFlags(path, flags);
  const { decimal, header, sets, reference, samples, backend, nondominated: out, front: frontPath } = flags;
  const parseOptions = {
    columns: flags.columns === undefined ? undefined : parsePicks(flags.columns),
    decimal,
    header,
    sets,
  };
  const file = await about(path, async () => readPointFile(await readBytes(path), parseOptions));
  printNotes(file.notes);
  const maximize = maximizedObjectives(file, tookFile || flags.maximize === true ? 'all' : flags.maximize);
  if (out === STANDARD_STREAM) {
    process.stdout.write(nondominatedCsv(file, maximize));
    return;
  }

  let front = flags.problem === undefined ? undefined : trueFrontFor(flags.problem, maximize);
  if (frontPath) {
    const read = await about(frontPath, async () =>
      readFrontFor(file, await readBytes(frontPath), parseOptions),
    );
    printNotes(read.notes.map((note) => `${frontPath}: ${note}`));
    front = read.points;
  }
  const timeLimitMs = flags.timeLimit === undefined ? DEFAULT_TIME_LIMIT_MS : flags.timeLimit * 1000;
  const { scores, notes } = scoreFile(file, { reference, front, maximize, timeLimitMs, samples, backend });
  if (out) await about(out, () => writeDurably(out, nondominatedCsv(file, maximize)));
  printNotes(notes);
  process.stdout.write(flags.json ? `${JSON.stringify(scores)}\n` : formatScores(scores));
}
