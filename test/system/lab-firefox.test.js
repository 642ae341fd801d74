import { join } from 'node:path';
import { launch } from 'puppeteer-core';
import { expect, onTestFinished, test } from 'vitest';
import { optimize } from '../../dist/index.js';
import { findProgram, firefoxPreferences, serveFolder } from '../support/browser.js';
import { ROOT } from '../support/cli.js';
import { eventually } from './lab-pages.js';

test('every view works in Firefox', async () => {
  const executablePath = process.env.FIREFOX ?? findProgram('firefox-esr', 'firefox');
  if (!executablePath) throw new Error('Install Firefox, or set FIREFOX to its path.');
  const host = await serveFolder(join(ROOT, 'dist/lab'));
  onTestFinished(host.close);
  const extraPrefsFirefox = firefoxPreferences(Number(new URL(host.address).port));
  const browser = await launch({
    browser: 'firefox',
    executablePath,
    extraPrefsFirefox,
    timeout: 300_000,
    defaultViewport: { width: 1440, height: 900 },
  });
  onTestFinished(() => browser.close());
  const page = await browser.newPage();
  page.setDefaultTimeout(120_000);
  const faults = [];
  page.on('pageerror', ({ message }) => faults.push(message));
  const texts = (selector) => page.$$eval(selector, (nodes) => nodes.map((node) => node.textContent));
  const finish = async (view) => {
    await page.waitForSelector(`#${view}:is([data-state="done"], [data-state="failed"])`);
    expect(await texts(`#${view} .message`)).toEqual(['']);
  };

  await page.goto(`${host.address}?view=solve&evaluations=1000`);
  await finish('solve');
  await page.reload();
  await finish('solve');
  const problem = JSON.parse(await page.$eval('#solve textarea', ({ value }) => value));
  const { designs } = optimize({ problem, evaluations: 1000, seed: 1 });
  await page.click('#solve [data-explore]');
  await finish('explore');
  await eventually(() => texts('.count')).toEqual([`${designs.length} rows, ${designs.length} on the front`]);

  const { x, y, width, height } = await (await page.$('.axis')).boundingBox();
  await page.mouse.move(x + width / 2, y + height / 2);
  await page.mouse.down();
  await page.mouse.move(x + width / 2, y + height + 8, { steps: 3 });
  await page.mouse.up();
  await eventually(async () => {
    const most = await page.$eval('[aria-label="mass_kg at most"]', ({ value }) => Number(value));
    const within = designs.filter(({ mass_kg }) => mass_kg <= most).length;
    return (await texts('.count'))[0].startsWith(`${within} of`);
  }).toBe(true);

  await page.click('nav [data-view="solve"]');
  await page.type('#solve textarea', ']');
  await eventually(() => texts('.marks mark')).toEqual([']']);

  await page.goto(`${host.address}?evaluations=2000`);
  await finish('run');
  expect(await texts('#run tbody td:last-child')).toEqual(['wasm', 'wasm']);
  for (const [view, settings, result] of [
    ['compare', 'problems=zdt1&runs=2&evaluations=1000', '.boxes canvas'],
    ['race', 'families=problems&budgetMs=2', '.heats .ratio'],
  ]) {
    await page.goto(`${host.address}?view=${view}&${settings}`);
    await page.click(`#${view} [type="submit"]`);
    await finish(view);
    await page.waitForSelector(result);
  }
  expect(faults).toEqual([]);
});
