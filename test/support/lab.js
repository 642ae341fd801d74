// The server of `lab` and `explore`, for tests.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { CLI } from './cli.js';

/** Starts `lab` or `explore` on a free port. */
export async function serveCommand(parameters, options = {}) {
  const server = spawn(process.execPath, [CLI, ...parameters, '--port', '0'], {
    stdio: ['ignore', 'pipe', 'ignore'],
    ...options,
  });
  const address = String(await once(server.stdout, 'data')).trim();
  return { address, close: () => void server.kill() };
}
