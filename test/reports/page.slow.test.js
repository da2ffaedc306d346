import assert from 'node:assert/strict';
import { join } from 'node:path';
import { after, before, describe, test } from 'node:test';
import { pathToFileURL } from 'node:url';
import { chromium } from 'playwright-core';
import { writeReports } from '#dist/index';
import { findProgram } from '#dist/system/programs';
import { folderWith, needs } from '../support/commands.js';
import { everything, HOSTILE } from '../support/results.js';

describe('report.html', needs('chromium'), () => {
  const folder = folderWith();
  const url = pathToFileURL(join(folder, 'report.html')).href;
  let browser;
  before(async () => {
    await writeReports(everything(), folder);
    const args = [
      '--disable-gpu',
      '--disable-quic',
      '--disable-background-networking',
      '--disable-component-update',
      '--disable-sync',
    ];
    browser = await chromium.launch({ executablePath: findProgram('chromium'), args });
  });
  after(() => browser.close());

  /** Fails the test on any console error or request. */
  async function open(t, options) {
    const page = await browser.newPage(options);
    const trouble = [];
    page.on('console', (message) => message.type() === 'error' && trouble.push(message.text()));
    page.on('pageerror', (error) => trouble.push(error.message));
    page.on(
      'request',
      (request) =>
        request.url() !== url && !request.url().startsWith('data:') && trouble.push(request.url()),
    );
    t.after(() => page.close().then(() => assert.deepEqual(trouble, [])));
    await page.goto(url);
    return page;
  }
  const column = (page, n) =>
    page.locator(`#table-speedup tbody td:nth-child(${n})`).allTextContents();

  test('opens with three sentences and the main chart, before any table', async (t) => {
    const page = await open(t);
    const top = async (selector) => (await page.locator(selector).first().boundingBox()).y;
    assert.equal(await page.locator('.answer p').count(), 3);
    assert.ok(
      (await top('.answer')) < (await top('#chart-speedup')) && (await top('#chart-speedup')) < 500,
    );
    assert.ok((await top('#chart-scaling')) < (await top('table')));
  });

  test('sorts from the keyboard, with cases that have no time last', async (t) => {
    const page = await open(t);
    await page
      .locator('#table-speedup')
      .getByRole('button', { name: 'time', exact: true })
      .press('Enter');
    assert.deepEqual((await column(page, 3)).map(parseFloat), [
      25,
      30,
      40,
      40,
      50,
      60,
      100,
      200,
      NaN,
      NaN,
    ]);
    await page.keyboard.press('Enter');
    assert.deepEqual((await column(page, 3)).map(parseFloat), [
      200,
      100,
      60,
      50,
      40,
      40,
      30,
      25,
      NaN,
      NaN,
    ]);
  });

  test('works out the speed-ups again for another baseline', async (t) => {
    const page = await open(t);
    await page.getByLabel('Baseline').selectOption('split');
    assert.deepEqual((await column(page, 4)).slice(0, 2).map(parseFloat), [0.25, 1]);
    assert.match(
      await page.locator('#chart-speedup canvas').getAttribute('aria-label'),
      /^Speed-up over split/,
    );
  });

  test('hides a strategy in the charts, shows tooltips, and saves a chart', async (t) => {
    const page = await open(t);
    const canvas = page.locator('#chart-speedup canvas');
    const picture = () => canvas.evaluate((drawn) => drawn.toDataURL());
    const whole = await picture();
    await page.getByRole('checkbox', { name: 'workers' }).uncheck();
    assert.notEqual(await picture(), whole);
    await page.getByRole('checkbox', { name: 'workers' }).check();
    assert.equal(await picture(), whole);
    await canvas.hover();
    await page.waitForFunction(
      (old) => document.querySelector('#chart-speedup canvas').toDataURL() !== old,
      whole,
    );
    const [download] = await Promise.all([
      page.waitForEvent('download'),
      page.locator('#chart-speedup button').click(),
    ]);
    assert.equal(download.suggestedFilename(), 'speedup.png');
  });

  test('copies a table as Markdown and as LaTeX', async (t) => {
    const page = await open(t, { permissions: ['clipboard-read', 'clipboard-write'] });
    for (const [name, start] of [
      ['Markdown', /^### Speed-up/],
      ['LaTeX', /\\toprule/],
    ]) {
      await page.locator('#table-speedup').getByRole('button', { name }).click();
      await page.getByText(`Copied as ${name}.`).waitFor();
      assert.match(await page.evaluate(() => navigator.clipboard.readText()), start);
    }
  });

  test('fits a phone, in the dark', async (t) => {
    const page = await open(t, { viewport: { width: 375, height: 700 }, colorScheme: 'dark' });
    assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 375);
  });

  test('shows the tables, the diagnosis and a hostile name as text without JavaScript', async (t) => {
    const page = await open(t, { javaScriptEnabled: false });
    assert.ok((await column(page, 1)).includes(`${HOSTILE}, f64`));
    assert.deepEqual(
      [await page.locator('b').count(), await page.locator('.fault img').count()],
      [0, 1],
    );
  });
});
