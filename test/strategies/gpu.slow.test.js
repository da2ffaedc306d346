import assert from 'node:assert/strict';
import { test } from 'node:test';
import { verify } from '#dist/index';
import { json, skipIf } from '../support/commands.js';

const options = skipIf((await json(['list'])).strategies.find(({ name }) => name === 'gpu').reason);

function assertPassed(checks, count) {
  assert.equal(checks.length, count);
  for (const { status, reason, scene, label, ranPrecision } of checks) {
    assert.equal(status, 'ok', `${scene}: ${reason}`);
    assert.equal(ranPrecision, 'f32');
    assert.match(label, /\w/);
  }
}

test(
  'gpu passes on the awkward scenes, with orbits longer than a device will loop',
  options,
  async () => {
    assertPassed(await verify({ strategies: 'gpu' }), 12);
  },
);

test('gpu passes on the chaotic zoom, and on grids that must be tiled', options, async () => {
  assertPassed(await verify({ strategies: 'gpu', scene: 'zoom', sizes: 256 }), 1);
  assertPassed(
    await verify({ strategies: 'gpu', sizes: '70000x2,2x70000,1200', iterations: 20 }),
    3,
  );
});
