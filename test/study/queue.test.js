// What needs no Redis. The rest is in test/system/queue.test.js.
import { spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, mkdirSync, readFileSync, symlinkSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { acceptJob } from '../../src/study/queue/accept.js';
import { parseAddress } from '../../src/study/queue/connection.js';
import { VERSION } from '../../src/version.js';
import { ROOT } from '../support/cli.js';
import { SMALL_PLAN, setUp, startCli } from './support.js';

/** A loopback server that answers every request with `reply`, or never. */
async function listen(reply) {
  const server = createServer((socket) => {
    socket.on('error', () => {}).on('data', (request) => reply && socket.write(reply(request.toString())));
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  onTestFinished(() => server.close());
  return { server, url: `redis://:hunter2@127.0.0.1:${server.address().port}` };
}

async function expectUnreachable(url, cause) {
  const started = [setUp(SMALL_PLAN).command, ['worker']].map((command) =>
    startCli([...command, '--queue', url]),
  );
  for (const each of started) {
    expect(await each.exit).toBe(1);
    expect(each.output).toMatch(/cannot reach Redis at redis:\/\/127.0.0.1:\d+/);
    expect(each.output).toMatch(cause);
    expect(each.output).not.toContain('hunter2');
  }
}

test('a closed port gives an error without the password', async () => {
  const { server, url } = await listen();
  await once(server.close(), 'close');
  await expectUnreachable(url, /ECONNREFUSED/);
});

test('a server that never answers gives an error, not a hang', async () => {
  await expectUnreachable((await listen()).url, /no answer in 5 s/);
});

test('a server that quotes the password back does not get it printed', async () => {
  const { url } = await listen((request) =>
    '-WRONGPASS not hunter2\r\n'.repeat(request.match(/^\*/gm).length),
  );
  await expectUnreachable(url, /WRONGPASS not \*\*\*/);
});

test.each([
  '127.0.0.1:1',
  'http://:hunter2@127.0.0.1',
  'redis://:hunter2/x@127.0.0.1',
  'redis://127.0.0.1?password=hunter2',
])('the address %s is refused without being quoted', (url) => {
  expect(() => parseAddress(url)).toThrow(/^queue must be redis:(?!.*hunter2)/);
});

test('an address gives its user, decoded password and database', () => {
  expect(parseAddress('rediss://ann:a%2Fb@[::1]:7000/3')).toMatchObject({
    address: 'rediss://[::1]:7000/3',
    settings: { host: '::1', port: 7000, db: 3, username: 'ann', password: 'a/b', tls: {} },
  });
});

test('without BullMQ a queue says what to install, and a local study runs', async () => {
  const { folder, command } = setUp({ ...SMALL_PLAN, runs: 1 });
  for (const path of ['dist/index.js', 'dist/node', 'package.json'])
    cpSync(join(ROOT, path), join(folder, path), { recursive: true });
  mkdirSync(join(folder, 'node_modules'));
  for (const name of Object.keys(JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8')).dependencies)) {
    symlinkSync(join(ROOT, 'node_modules', name), join(folder, 'node_modules', name), 'junction');
  }
  const run = (...more) =>
    spawnSync(process.execPath, [join(folder, 'dist/node/cli.js'), ...command, ...more], {
      encoding: 'utf8',
    });
  expect(run('--queue', (await listen()).url)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('npm install bullmq ioredis'),
  });
  expect(run().status).toBe(0);
});

test('a worker takes a module only by the fingerprint of one of its own, never by a path', () => {
  const own = new Map([['abc', '/own/beam.mjs']]);
  const jobWith = (module) => ({
    version: VERSION,
    job: {
      problem: { label: 'beam', module, evaluations: 100, objectiveNames: ['a', 'b'] },
      algorithm: { label: 'cmpso', options: { name: 'cmpso' } },
      seed: 1,
      indicators: ['igd'],
      curve: false,
    },
  });
  expect(acceptJob(jobWith({ name: '/other.mjs', fingerprint: 'abc' }), own).modulePath).toBe(
    '/own/beam.mjs',
  );
  expect(() => acceptJob(jobWith({ name: '/own/beam.mjs', fingerprint: 'abd' }), own)).toThrow(
    'not started with --module',
  );
  expect(() => acceptJob(jobWith({ name: 'a', fingerprint: 'abc', path: '/b.mjs' }), own)).toThrow(
    'module.path is not a known',
  );
  expect(() => acceptJob(null, own)).toThrow('the job is from pareto-swarm undefined');
});
