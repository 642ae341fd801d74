import { once } from 'node:events';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { get } from 'node:http';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { ROOT, runCli, temporaryFolder } from '../support/cli.js';
import { serveCommand } from '../support/lab.js';

test('lab serves its own files on loopback and nothing else, and names a port that is taken', async () => {
  const server = await serveCommand(['lab']);
  onTestFinished(server.close);
  const address = new URL(server.address);
  expect(address.hostname).toBe('127.0.0.1');
  expect(await (await fetch(`${address}?view=race`)).text()).toContain('pareto-swarm lab');
  expect((await fetch(`${address}worker.js`)).headers.get('content-type')).toMatch(/^text\/javascript/);
  expect((await fetch(`${address}..%2findex.js`)).status).toBe(404);
  expect((await fetch(address, { method: 'POST' })).status).toBe(405);
  expect(runCli(['lab', '--port', address.port])).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/in use/),
  });
});

test('lab refuses a port out of range', () => {
  expect(runCli(['lab', '--port', '70000'])).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/0 to 65535/),
  });
});

test("lab --out replaces its own files but not a user's", () => {
  const folder = temporaryFolder();
  for (const _ of [1, 2]) expect(runCli(['lab', '--out', folder]).status).toBe(0);
  expect(readdirSync(folder)).toEqual(
    expect.arrayContaining(['index.html', 'worker.js', 'THIRD-PARTY-NOTICES.txt']),
  );
  writeFileSync(join(folder, 'index.html'), 'mine');
  expect(runCli(['lab', '--out', folder]).status).toBe(2);
  expect(readFileSync(join(folder, 'index.html'), 'utf8')).toBe('mine');
});

const givenIn = (html) =>
  JSON.parse(/<script type="application\/json" id="given">(.*?)<\/script>/s.exec(html)[1]);

test('lab --problem puts a file of formulas in the page, and refuses a command', () => {
  const cwd = temporaryFolder();
  const text = readFileSync(join(ROOT, 'examples/heat-sink.json'), 'utf8');
  writeFileSync(join(cwd, 'sink.json'), `\ufeff${text.replaceAll('\n', '\r\n')}`, 'utf16le');
  expect(runCli(['lab', '--problem', 'sink.json', '--out', 'site'], { cwd }).status).toBe(0);
  expect(givenIn(readFileSync(join(cwd, 'site/index.html'), 'utf8'))).toEqual({ name: 'sink.json', text });
  writeFileSync(join(cwd, 'model.json'), '{ "command": ["python3", "model.py"] }');
  expect(runCli(['lab', '--problem', 'model.json'], { cwd })).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/model.json: problem.command is refused/),
  });
});

test('explore serves the page that --out writes, to this machine by name only', async () => {
  const cwd = temporaryFolder();
  writeFileSync(join(cwd, 'front.csv'), 'cost,life,note\n1,2,</script>$&\n2,3,<!--\n');
  const parameters = ['explore', 'front.csv', '--maximize', 'life'];
  expect(runCli([...parameters, '--out', 'page.html'], { cwd }).status).toBe(0);
  const page = readFileSync(join(cwd, 'page.html'), 'utf8');
  expect(givenIn(page).dataset.columns).toMatchObject([
    { maximize: false },
    { maximize: true },
    { labels: ['</script>$&', '<!--'] },
  ]);

  const { address, close } = await serveCommand(parameters, { cwd });
  onTestFinished(close);
  expect(await (await fetch(address)).text()).toBe(page);
  const [response] = await once(get(address, { headers: { host: 'elsewhere.test' } }), 'response');
  expect(response.resume().statusCode).toBe(403);
});

test.each([
  [['missing.csv'], /missing.csv: no such file/],
  [['front.csv', '--out', 'front.csv'], /--out must end in .html/],
])('explore %j is refused with the cause', (parameters, message) => {
  expect(runCli(['explore', ...parameters], { cwd: temporaryFolder() })).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(message),
  });
});
