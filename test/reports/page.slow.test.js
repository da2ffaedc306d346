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

  const toggle = (page) =>
    page.locator('#chart-speedup').getByRole('checkbox', { name: 'workers' });

  test('opens with whether it is right, the winner and the main chart, before any table', async (t) => {
    const page = await open(t);
    const top = async (selector) => (await page.locator(selector).first().boundingBox()).y;
    assert.match(
      await page.locator('.verdict').textContent(),
      /^6 of 7 strategies are right\. =wrong is wrong/,
    );
    assert.equal(
      await page.locator(await page.locator('.verdict a').getAttribute('href')).textContent(),
      'Correctness',
    );
    assert.ok((await top('.verdict')) < (await top('.answer')));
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
    await page.getByLabel('Baseline').selectOption({ label: 'split, f64' });
    assert.deepEqual((await column(page, 4)).slice(0, 2).map(parseFloat), [0.25, 1]);
    assert.match(
      await page.locator('#chart-speedup canvas').getAttribute('aria-label'),
      /^Speed-up over split/,
    );
  });

  test('hides a strategy in a chart, and saves it', async (t) => {
    const page = await open(t);
    const canvas = page.locator('#chart-speedup canvas');
    const picture = () => canvas.evaluate((drawn) => drawn.toDataURL());
    const whole = await picture();
    await toggle(page).uncheck();
    assert.notEqual(await picture(), whole);
    await toggle(page).check();
    assert.equal(await picture(), whole);
    const [download] = await Promise.all([
      page.waitForEvent('download'),
      page.locator('#chart-speedup button').click(),
    ]);
    assert.equal(download.suggestedFilename(), 'speedup.png');
  });

  /** Steps to a value with the keyboard, and returns its words and where its dot is. */
  async function stepTo(page, id, steps) {
    const chart = page.locator(`#chart-${id}`);
    await chart.locator('canvas').focus();
    for (let k = 0; k < steps; k++) await page.keyboard.press('ArrowRight');
    await chart.locator('.dot').scrollIntoViewIfNeeded();
    const [text, { x, y, width }] = [
      await chart.locator('.tip').textContent(),
      await chart.locator('.dot').boundingBox(),
    ];
    await page.keyboard.press('Escape');
    assert.equal(await chart.locator('.tip').textContent(), '');
    return { text, at: [x + width / 2, y + width / 2], tip: chart.locator('.tip') };
  }

  test('the keyboard and the pointer reach a value in bars, a tree, lines and panels', async (t) => {
    const page = await open(t);
    for (const [id, words] of [
      ['speedup', /^workers, 4 threads.*30\.0 ms/],
      ['ladder', /^split.*4\.00× over naive/],
      ['threads', /on 2 threads/],
      ['scaling', /^.*: \d+.* ms .* at 1000×1000/],
    ]) {
      const { text, at, tip } = await stepTo(page, id, 2);
      assert.match(text, words);
      await page.mouse.move(...at);
      assert.equal(await tip.textContent(), text);
    }
  });

  test('at 390 px a tap shows the bar under it, and the speed-up and the check are in sight', async (t) => {
    const page = await open(t, {
      viewport: { width: 390, height: 800 },
      hasTouch: true,
      isMobile: true,
    });
    for (const steps of [1, 7]) {
      const { text, at, tip } = await stepTo(page, 'speedup', steps);
      await page.touchscreen.tap(...at);
      assert.equal(await tip.textContent(), text);
    }
    const { x, width } = await page.locator('#table-speedup th').last().boundingBox();
    assert.ok(x + width <= 390);
  });

  test('any timed row can be the baseline, a sort survives that, and Back keeps all choices', async (t) => {
    const page = await open(t);
    const box = page.getByLabel('Baseline');
    assert.ok(
      !(await box.locator('option').allTextContents()).some((name) => /wrong|slow/.test(name)),
    );
    await page.locator('#table-speedup').getByRole('button', { name: 'time', exact: true }).click();
    await box.selectOption({ label: 'workers, 2 threads, f64' });
    await toggle(page).uncheck();
    const seen = async () => [
      await box.inputValue(),
      (await page.locator('#chart-speedup canvas').getAttribute('aria-label')).split(':')[0],
      (await column(page, 4)).slice(0, 2).map(parseFloat),
      await toggle(page).isChecked(),
    ];
    const chosen = [
      'workers, 2 threads, f64',
      'Speed-up over workers, 2 threads, f64',
      [1.6, 1.33],
      false,
    ];
    assert.deepEqual(await seen(), chosen);
    await page.goto('about:blank');
    await page.goBack();
    assert.deepEqual(await seen(), chosen);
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
