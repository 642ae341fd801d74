// Builds and calls bench/pagmo-harness.cpp.
import { execFileSync, spawnSync } from 'node:child_process';
import { statSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

const SOURCE = fileURLToPath(new URL('pagmo-harness.cpp', import.meta.url));
const PROGRAM = fileURLToPath(new URL('build/pagmo-harness', import.meta.url));
const LIBRARIES = ['-lpagmo', '-lboost_serialization', '-ltbb'];

/** Compiles the harness if it is out of date. */
function buildHarness() {
  const builtAt = statSync(PROGRAM, { throwIfNoEntry: false })?.mtimeMs ?? 0;
  if (builtAt < statSync(SOURCE).mtimeMs) {
    const flags = ['-std=c++17', '-O3', '-march=native', '-pthread', SOURCE, '-o', PROGRAM, ...LIBRARIES];
    const { status, stderr, error } = spawnSync(process.env.CXX ?? 'g++', flags, { encoding: 'utf8' });
    if (status !== 0) {
      throw new Error(
        `${error?.message ?? stderr.split('\n').slice(0, 5).join('\n')}\n` +
          'The comparison needs pagmo and a C++ compiler. On Debian or Ubuntu:\n' +
          '  sudo apt-get install g++ libpagmo-dev',
      );
    }
  }
}

export function pagmoVersion() {
  buildHarness();
  return execFileSync(PROGRAM, ['version'], { encoding: 'utf8' }).trim();
}

/** A side for `interleave`. After it has been sampled, `value` holds pagmo's answer. */
export function pagmoSampler(parameters, input = new Float64Array(0)) {
  buildHarness();
  const sampler = (spanMs) => {
    const output = execFileSync(PROGRAM, [spanMs, ...parameters].map(String), { input, encoding: 'utf8' });
    const [perCallMs, value] = output.split(' ').map(Number);
    sampler.value = value;
    return perCallMs;
  };
  return sampler;
}

/** How the harness names a problem made by `createProblem`. */
export function problemParameters({ spec }) {
  const [family, member] = spec.name.split(/(\d+)/);
  return [family, member, spec.variables, spec.objectives, spec.position ?? 0];
}
