// One process at a time in a study folder, with no wait after a kill -9.
// Each claims the folder with a file of its own and then looks for others, so two can never both pass.
import { randomBytes } from 'node:crypto';
import { readdirSync, readFileSync, rmSync, statSync, utimes, writeFileSync } from 'node:fs';
import { hostname, uptime } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { InputError } from '../input/errors.js';

const CLAIM = /^\.lock-(\d+)-[0-9a-f]+-(.*)$/;
const HEARTBEAT_MS = 5000;
/** A process on another machine cannot be asked, so it counts as gone after this long a silence. */
const SILENCE_MS = 60_000;
const ATTEMPTS = 4;
const MAX_BACK_OFF_MS = 60;

const held = new Set<string>();

function isRunning(pid: number): boolean {
  try {
    process.kill(pid, 0);
    // A killed process that nobody has reaped, as happens in containers, still answers.
    return process.platform !== 'linux' || !/\) Z /.test(readFileSync(`/proc/${pid}/stat`, 'utf8'));
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'EPERM';
  }
}

function isLive(folder: string, [name, pid, host]: RegExpExecArray): boolean {
  const age = Date.now() - (statSync(join(folder, name), { throwIfNoEntry: false })?.mtimeMs ?? 0);
  if (host !== encodeURIComponent(hostname())) return age < SILENCE_MS;
  if (Number(pid) === process.pid) return held.has(name);
  return age < 1000 * uptime() + HEARTBEAT_MS && isRunning(Number(pid));
}

/** Removes the claims of the dead on the way. */
function findRival(folder: string, own: string): RegExpExecArray | undefined {
  for (const name of readdirSync(folder)) {
    const claim = CLAIM.exec(name);
    if (claim === null || name === own) continue;
    if (isLive(folder, claim)) return claim;
    rmSync(join(folder, name), { force: true });
  }
  return undefined;
}

/** Gives the function that unlocks. */
export async function lockFolder(folder: string): Promise<() => void> {
  const name = `.lock-${process.pid}-${randomBytes(4).toString('hex')}-${encodeURIComponent(hostname())}`;
  const path = join(folder, name);
  for (let attempt = 1; ; attempt++) {
    writeFileSync(path, '');
    const rival = findRival(folder, name);
    if (rival === undefined) break;
    rmSync(path);
    if (attempt === ATTEMPTS) {
      throw new InputError(
        `${folder} is in use by process ${rival[1]} on ${rival[2]}; if that is no study, delete ${join(folder, rival[0])}`,
      );
    }
    // Two that start together both step back, and the earlier to return wins.
    await sleep(Math.random() * MAX_BACK_OFF_MS);
  }
  held.add(name);
  const heartbeat = setInterval(() => utimes(path, new Date(), new Date(), () => {}), HEARTBEAT_MS).unref();
  return () => {
    clearInterval(heartbeat);
    held.delete(name);
    rmSync(path, { force: true });
  };
}
