// Measurements that need a process to themselves. Run as a script, it does one and prints the outcome as JSON.
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { optimize } from '../dist/index.js';
import { timeOnce } from './build/shared.mjs';
import { prepareCall } from './jobs.mjs';

const SCRIPT = fileURLToPath(import.meta.url);
const MEGABYTE = 2 ** 20;
/** Compiling is a small part of a first call this long, so it is not repeated. */
const LONG_CALL_MS = 1500;
const MIN_CALLS = 4;
const SWARMS = ['cmpso', 'cpso', 'mmopso', 'nmpso'];

function shortRun(seed) {
  optimize({
    problem: 'zdt1',
    algorithm: { name: SWARMS[seed % SWARMS.length], population: 20 },
    evaluations: 200,
    seed,
  });
}

async function residentMegabytes() {
  // Buffers are freed on another thread, some time after the collection that finds them.
  for (let pass = 0; pass < 3; pass++) {
    globalThis.gc();
    await sleep(50);
  }
  return process.memoryUsage.rss() / MEGABYTE;
}

/** On Linux, maxRSS is never less than that of the process that started this one. */
function peakMegabytes() {
  const status = process.platform === 'linux' ? readFileSync('/proc/self/status', 'utf8') : '';
  const kilobytes = status.match(/^VmHWM:\s*(\d+)/m)?.[1] ?? process.resourceUsage().maxRSS;
  return (kilobytes * 1024) / MEGABYTE;
}

const prepare = (job) => (job.run ? () => optimize({ ...job.run, seed: 1 }) : prepareCall(job));

const PROBES = {
  /** The time of the first call, the peak memory up to its end, and the least time of repeated calls. */
  cost({ job, budgetMs }) {
    const call = prepare(job);
    const firstMs = timeOnce(call);
    const megabytes = peakMegabytes();
    const times = [firstMs];
    if (budgetMs > 0 && firstMs < LONG_CALL_MS) {
      const deadline = performance.now() + budgetMs;
      while (times.length < MIN_CALLS || performance.now() < deadline) times.push(timeOnce(call));
    }
    return { firstMs, ms: Math.min(...times), megabytes };
  },

  async shortRuns({ marks }) {
    const megabytes = [];
    let done = 0;
    for (const mark of marks) {
      while (done < mark) shortRun(done++);
      megabytes.push(await residentMegabytes());
    }
    return megabytes;
  },

  async hugeCall({ job }) {
    shortRun(0);
    const before = await residentMegabytes();
    prepare(job)();
    const peak = peakMegabytes();
    shortRun(0);
    return { before, peak, after: await residentMegabytes() };
  },
};

export function probe(name, settings) {
  return JSON.parse(execFileSync(process.execPath, ['--expose-gc', SCRIPT, name, JSON.stringify(settings)]));
}

if (process.argv[1] === SCRIPT)
  console.log(JSON.stringify(await PROBES[process.argv[2]](JSON.parse(process.argv[3]))));
