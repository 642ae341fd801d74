import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import Papa from 'papaparse';
import { onTestFinished, vi } from 'vitest';
import { CLI, temporaryFolder } from '../support/cli.js';
import { outcome } from '../support/problems.js';

export const words = (line) => line.split(' ');
export const asStored = (result) => outcome(JSON.parse(JSON.stringify(result)));
export const printed = ({ stdout }) => outcome(JSON.parse(stdout));
export const read = (...path) => (existsSync(join(...path)) ? readFileSync(join(...path), 'utf8') : '');
export const linesOf = (...path) =>
  read(...path)
    .split('\n')
    .slice(0, -1);
export const rowsOf = (...path) => Papa.parse(read(...path), { header: true, skipEmptyLines: true }).data;
export const until = (condition) => vi.waitUntil(condition, { timeout: 60_000, interval: 20 });

export function folderWith(files) {
  const folder = temporaryFolder();
  for (const [name, text] of Object.entries(files)) {
    writeFileSync(join(folder, name), typeof text === 'string' ? text : JSON.stringify(text));
  }
  return folder;
}

export const BOX = {
  variables: {
    width: { lower: 1, upper: 4 },
    ribs: { type: 'integer', lower: 1, upper: 5 },
    wood: { values: ['oak', 'red pine; $HOME'] },
  },
  objectives: { cost: 'min', life: 'max' },
  constraints: { stress: { max: 3 } },
};

export function box({ width, ribs, wood }) {
  const price = wood === 'oak' ? 3 : 1;
  return {
    cost: price * width + ribs,
    life: price + width * ribs,
    stress: 8 / (width + ribs),
    mesh: `m${ribs}`,
  };
}

/**
 * A folder whose box.mjs notes each finished evaluation in calls.txt. While the variable FAULT is set, the
 * statement `fault` runs in every evaluation after the first `after` of the folder.
 */
export function boxFolder(fault = '', after = 13) {
  return folderWith({
    'box.mjs': `import { execFileSync, spawnSync } from 'node:child_process';
      import * as fs from 'node:fs';
      ${box}
      const calls = () => fs.existsSync('calls.txt') ? fs.readFileSync('calls.txt', 'utf8').split('\\n').length - 1 : 0;
      export default {
        ...${JSON.stringify(BOX)},
        evaluate(design, { signal }) {
          if (process.env.FAULT && calls() >= ${after}) { ${fault} }
          fs.appendFileSync('calls.txt', JSON.stringify(design) + '\\n');
          return box(design);
        },
      };`,
  });
}

export const FAULTY = { ...process.env, FAULT: '1' };

/** Starts the command in a process group of its own, as a terminal would. */
export function startCli(parameters, options) {
  const child = spawn(process.execPath, [CLI, ...parameters], { ...options, detached: true });
  const output = { stdout: '', stderr: '' };
  for (const name of Object.keys(output)) {
    child[name].on('data', (text) => {
      output[name] += text;
    });
  }
  onTestFinished(() => child.kill('SIGKILL'));
  const ended = once(child, 'close').then(([status, signal]) => ({ status, signal, ...output }));
  return { child, ended, pressCtrlC: () => process.kill(-child.pid, 'SIGINT') };
}

/** A zombie has ended, though nobody has asked for its exit code. */
export function isRunning(pid) {
  try {
    process.kill(Number(pid), 0);
    return !/\) Z /.test(read(`/proc/${pid}/stat`));
  } catch {
    return false;
  }
}

/** The interpreter itself: a version manager's shim takes ten times as long to start. */
export const findPython = () =>
  execFileSync('python3', ['-c', 'import sys; print(sys.executable)'], { encoding: 'utf8' }).trim();
