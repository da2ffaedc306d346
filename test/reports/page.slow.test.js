import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import { needs } from '../support/commands.js';
import { column, pageOpener, toggle } from '../support/page.js';

describe('report.html', needs('chromium'), () => {
  const open = pageOpener();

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
});
