// report.html of a made-up run, in a real browser.
import assert from 'node:assert/strict';
import { join } from 'node:path';
import { after, before } from 'node:test';
import { pathToFileURL } from 'node:url';
import { chromium } from 'playwright-core';
import { writeReports } from '#dist/index';
import { findProgram } from '#dist/system/programs';
import { folderWith } from './commands.js';
import { everything } from './results.js';

/** Call this inside a `describe`. It gives a function that opens the page for a test. */
export function pageOpener() {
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
  return open;
}

export const column = (page, n) =>
  page.locator(`#table-speedup tbody td:nth-child(${n})`).allTextContents();

export const toggle = (page) =>
  page.locator('#chart-speedup').getByRole('checkbox', { name: 'workers' });
