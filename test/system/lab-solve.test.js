import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { optimize, pickCompromise } from '../../dist/index.js';
import { serveFolder } from '../support/browser.js';
import { ROOT, runCli, temporaryFolder } from '../support/cli.js';
import { serveCommand } from '../support/lab.js';
import {
  cellsOf,
  downloaded,
  downloadedBy,
  dropFile,
  eventually,
  expectDrawn,
  finish,
  inView,
  useLab,
} from './lab-pages.js';

const lab = useLab();
const PLANK = {
  name: 'plank',
  variables: { width: { lower: 1, upper: 9 }, wood: { values: ['oak', 'ash'] } },
  objectives: { cost: 'min', load: 'max' },
  formulas: { cost: "width * (wood == 'oak' ? 3 : 2)", load: "width^2 * (wood == 'oak' ? 2 : 1)" },
};
const linkTo = (problem, settings = 'evaluations=600') =>
  `view=solve&${settings}#problem=${encodeURIComponent(JSON.stringify(problem))}`;
const editor = (page) => page.locator('#solve textarea');

test('opens on a solved example, whose file and command give the same bytes in Node', async () => {
  const page = await lab.open('view=solve');
  await finish(page);
  await expectDrawn(inView(page, '.chart'), 1);
  const cwd = temporaryFolder();
  writeFileSync(join(cwd, 'problem.json'), await downloaded(page, 'problem'));
  const [, ...parameters] = (await page.textContent('.repeat code')).split(' ');
  expect(runCli([...parameters, '--out', 'designs.csv'], { cwd }).status).toBe(0);
  expect(await downloaded(page, 'csv')).toBe(readFileSync(join(cwd, 'designs.csv'), 'utf8'));

  const { designs, f } = JSON.parse(await downloaded(page, 'json'));
  expect(Number(await page.locator('.pick dd').first().textContent())).toBeCloseTo(
    designs[pickCompromise(f)].mass_kg,
    1,
  );
  await page.click('#solve [data-explore]');
  await eventually(() => page.locator('.count').allTextContents()).toEqual([
    `${f.length} rows, ${f.length} on the front`,
  ]);
  await page.goBack();
  expect(await page.locator('.view:visible').getAttribute('id')).toBe('solve');
});

test('solves every example, and keeps what the user wrote meanwhile', async () => {
  const page = await lab.open(linkTo(PLANK));
  await finish(page);
  for (const name of ['beam', 'heat sink', 'spring', 'tank', 'your own']) {
    await page.selectOption('.examples', name);
    await finish(page);
    expect(await inView(page, 'h2').textContent()).toBe(JSON.parse(await editor(page).inputValue()).name);
  }
  expect(JSON.parse(await editor(page).inputValue())).toEqual(PLANK);
});

test('by keyboard alone: an error is marked while typing, and its mending is solved and put in the link', async () => {
  const page = await lab.open(linkTo(PLANK));
  await finish(page);
  const { keyboard } = page;
  const tabTo = async (selector) => {
    for (let presses = 0; presses < 30; presses++) {
      await keyboard.press('Tab');
      if (await page.locator(`${selector}:focus`).count()) return;
    }
    throw new Error(`Tab does not reach ${selector}`);
  };
  await tabTo('textarea');
  await keyboard.press('Control+End');
  for (const _ of '"}}') await keyboard.press('ArrowLeft');
  await keyboard.type(' - widht');
  expect(await page.textContent('.marks mark')).toBe('widht');
  expect(await page.textContent('.fault')).toMatch(/^Line 1.*did you mean "width"/);
  await page.waitForSelector('.results.stale');
  expect(await page.isDisabled('#solve [data-download="json"]')).toBe(true);

  await tabTo('.fault button');
  await keyboard.press('Enter');
  await keyboard.type('width');
  expect(await page.textContent('.fault')).toBe('');
  await page.waitForSelector('#solve[data-state="done"]');
  await keyboard.press('Control+Enter');
  await finish(page);
  await tabTo('[data-download="json"]');
  const result = JSON.parse(await downloadedBy(page, () => keyboard.press('Enter')));
  const problem = { ...PLANK, formulas: { ...PLANK.formulas, load: `${PLANK.formulas.load} - width` } };
  expect(result.designs).toEqual(optimize({ problem, evaluations: 600, seed: 1 }).designs);

  const { search, hash } = new URL(page.url());
  const second = await lab.open(search.slice(1) + hash);
  await finish(second);
  expect(JSON.parse(await downloaded(second, 'json')).designs).toEqual(result.designs);

  await tabTo('[data-explore]');
  await keyboard.press('Enter');
  await eventually(async () => (await cellsOf(page.locator('.rows tbody tr'))).length).toBe(12);
});

test('a new line keeps the indentation, and can be undone', async () => {
  const page = await lab.open(linkTo(PLANK));
  await finish(page);
  const text = '{\n  "variables": {';
  await editor(page).fill(text);
  for (const key of ['Control+Home', 'Control+End', 'Enter']) await page.keyboard.press(key);
  expect(await editor(page).inputValue()).toBe(`${text}\n    `);
  expect(await page.locator('.lines div').count()).toBe(3);
  await page.keyboard.press('Control+z');
  expect(await editor(page).inputValue()).toBe(text);
});

test('draws the front while a long run goes on, and stops it', async () => {
  const page = await lab.open(linkTo(PLANK, 'evaluations=1e9&algorithm=nsga2'));
  await expectDrawn(inView(page, '.chart'), 1);
  const status = await inView(page, '.status').textContent();
  await eventually(() => inView(page, '.status').textContent()).not.toBe(status);
  await inView(page, '.stop').click();
  expect(await inView(page, '.status').textContent()).toBe('Stopped.');
});

test.each([
  [
    'a command',
    { ...PLANK, formulas: undefined, command: ['python3', 'model.py'] },
    '"command"',
    /runs no programs/,
  ],
  ['JavaScript', { ...PLANK, formulas: { cost: 'alert(1)', load: 'width' } }, 'alert', /"alert"/],
])('refuses %s in a link, at its place', async (_, problem, marked, message) => {
  const page = await lab.open(linkTo(problem));
  await page.waitForSelector('#solve[data-state="failed"]');
  expect(await page.textContent('.marks mark')).toBe(marked);
  expect(await page.textContent('.fault')).toMatch(message);
});

test.each([
  ['a link that was cut short', 'view=solve#problem=eJyrVg', /cut short/],
  [
    'formulas without a finite value',
    linkTo({ ...PLANK, formulas: { cost: 'sqrt(-width)', load: '1' } }),
    /finite/,
  ],
])('answers %s with the cause', async (_, query, message) => {
  const page = await lab.open(query);
  await page.waitForSelector('#solve[data-state="failed"]');
  expect(await inView(page, '.message').textContent()).toMatch(message);
});

test('takes a dropped problem under a policy that forbids running text, and its names stay text', async () => {
  const headersFor = () => ({ 'content-security-policy': "script-src 'self' 'wasm-unsafe-eval'" });
  const host = await serveFolder(join(ROOT, 'dist/lab'), { headersFor });
  onTestFinished(host.close);
  const page = await lab.open('view=solve&evaluations=600', {}, host.address);
  const name = '<img src=x onerror=alert(1)>';
  await dropFile(page, 'mine.json', JSON.stringify({ ...PLANK, name }));
  await eventually(() => inView(page, 'h2').textContent()).toBe(name);
  await finish(page);
  expect(await page.locator('main img').count()).toBe(0);
});

test('lab --problem opens on that file', async () => {
  const path = join(temporaryFolder(), 'plank.json');
  writeFileSync(path, JSON.stringify(PLANK));
  const { address, close } = await serveCommand(['lab', '--problem', path]);
  onTestFinished(close);
  const page = await lab.open('', {}, address);
  await finish(page);
  expect(await inView(page, 'h2').textContent()).toBe('plank');
  expect(await page.inputValue('.examples')).toBe('plank.json');
});
