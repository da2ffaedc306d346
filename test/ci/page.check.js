// The rest of report.html. test/reports/page.slow.test.js has its opening, its tooltips and Back.
import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import { needs } from '../support/commands.js';
import { HOSTILE } from '../support/results.js';
import { column, pageOpener, toggle } from '../support/page.js';

describe('report.html', needs('chromium'), () => {
  const open = pageOpener();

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
    assert.equal(await page.locator('html').evaluate(({ scrollWidth }) => scrollWidth), 375);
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
