// A study's folder: study.json says what the runs in runs.jsonl are runs of.
import { mkdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { lockFolder } from '../host/lock.js';
import { writeDurably } from '../host/write.js';
import { InputError, messageOf, show } from '../input/errors.js';
import { VERSION } from '../version.js';
import { countRuns, type Design, findConflict } from './design.js';
import { RunLog } from './run-log.js';

const FORMAT = 'pareto-swarm-study';
const FORMAT_VERSION = 1;
const WAY_OUT = 'use another folder, or delete study.json and runs.jsonl to start afresh';

interface Manifest extends Design {
  format: typeof FORMAT;
  formatVersion: number;
  /** Of the package that made the runs. */
  version: string;
}

function readManifest(path: string): Manifest {
  let manifest: Partial<Manifest> | null;
  try {
    manifest = JSON.parse(readFileSync(path, 'utf8'));
  } catch (error) {
    throw new InputError(`${path} must say what the runs beside it are (${messageOf(error)}); ${WAY_OUT}`);
  }
  if (manifest?.format === FORMAT && manifest.formatVersion !== FORMAT_VERSION) {
    throw new InputError(
      `${path} has format version ${show(manifest.formatVersion)} and this pareto-swarm reads ${FORMAT_VERSION}; upgrade it`,
    );
  }
  const hasEntries = [manifest?.problems, manifest?.algorithms].every(
    (entries) => Array.isArray(entries) && entries.every((entry) => entry?.label),
  );
  if (manifest?.format !== FORMAT || !hasEntries) {
    throw new InputError(
      `${path} is damaged, or is not the file that a study keeps there; use another folder`,
    );
  }
  return manifest as Manifest;
}

function sizeOf(path: string): number {
  return statSync(path, { throwIfNoEntry: false })?.size ?? 0;
}

function openLog(folder: string, design: Design): RunLog {
  const [manifestPath, logPath] = [join(folder, 'study.json'), join(folder, 'runs.jsonl')];
  // Read even without runs, so that somebody's own study.json is never overwritten.
  const stored = sizeOf(manifestPath) + sizeOf(logPath) > 0 ? readManifest(manifestPath) : undefined;
  const conflict = stored && sizeOf(logPath) > 0 && findConflict(stored, design);
  if (conflict) throw new InputError(`${folder} holds the runs of a different plan: ${conflict}; ${WAY_OUT}`);

  const log = new RunLog(logPath, design);
  try {
    const version = stored && log.count > 0 ? stored.version : VERSION;
    if (version !== VERSION && log.count < countRuns(design)) {
      throw new InputError(
        `${folder} holds runs of pareto-swarm ${version}, to which ${VERSION} cannot add; ${WAY_OUT}`,
      );
    }
    const manifest: Manifest = { format: FORMAT, formatVersion: FORMAT_VERSION, version, ...design };
    writeDurably(manifestPath, `${JSON.stringify(manifest, null, 2)}\n`);
    return log;
  } catch (error) {
    log.close();
    throw error;
  }
}

/** Runs `work` with the folder made, locked and found to belong to this design. */
export async function withFolder<T>(
  folder: string,
  design: Design,
  work: (log: RunLog) => Promise<T>,
): Promise<T> {
  try {
    mkdirSync(folder, { recursive: true });
  } catch (error) {
    throw new InputError(`cannot use ${folder} as the study's folder: ${messageOf(error)}`);
  }
  const unlock = await lockFolder(folder);
  let log: RunLog | undefined;
  try {
    log = openLog(folder, design);
    return await work(log);
  } finally {
    log?.close();
    unlock();
  }
}
