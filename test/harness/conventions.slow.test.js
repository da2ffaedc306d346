import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { gives } from '#dist/harness/check/counting';
import { anyKernel, BUGS, textOf } from '../support/made-kernels.js';
import { verdictOn } from '../support/verdicts.js';

// test/ci/made-kernels.check.js draws more of them, and in Python and C too.
const SEEDED = { seed: 13, numRuns: 8, endOnFailure: true };

test('a kernel of any conventions, shade and signature passes, and its limit is told', () =>
  fc.assert(
    fc.asyncProperty(anyKernel, async (kernel) => {
      const { status, reason, words, model } = await verdictOn(textOf(kernel), kernel.size);
      assert.equal(status, 'ok', `${reason} (${words})`);
      assert.equal(model.limit, kernel.fixedLimit);
    }),
    SEEDED,
  ));

const PLAIN = {
  ...{
    shape: 'fills',
    names: 'xmin xmax ymin ymax width height max_iter out',
    order: [],
    from: 0,
    radius: 2,
  },
  ...{ interior: 'LIMIT', shade: 'count', samples: 'i / (n - 1)', topFirst: true },
};

test('a kernel that counts as we do has no conventions', async () => {
  const { words, differingPixels } = await verdictOn(textOf(PLAIN));
  assert.deepEqual([words, differingPixels], ['', 0]);
});

for (const [bug, cause] of Object.entries(BUGS)) {
  test(`the cause of a ${bug} is named, under other conventions too`, async () => {
    const other = { startsAtC: true, interior: '-1', samples: 'i / n', topFirst: false };
    assert.match((await verdictOn(textOf({ ...PLAIN, ...other }, bug))).reason, cause);
  });
}

test('axes that are accumulated in f32 are modelled, and not just tolerated', async () => {
  const { words, differingPixels, status } = await verdictOn(
    textOf({ ...PLAIN, f32: true, samples: 'accumulated' }),
    '1000x1000',
  );
  assert.ok(status === 'ok' && differingPixels < 100, `${status}: ${differingPixels}`);
  assert.match(words, /accumulates its axes.*f32/);
});

test('a count that is scaled and rounded is never a fraction', () => {
  const shade = { kind: 'scaled', full: 100, rounding: 'up', isReversed: false };
  const counting = { shade, first: 0, offset: 0, extraTests: 0 };
  assert.deepEqual([gives(7, 7, counting, 100), gives(7, 7.4, counting, 100)], [true, false]);
});

const pointWith = (value) =>
  textOf({ ...PLAIN, shape: 'reals', interior: '0' }).replace('return n;', `return ${value};`);

test('a colour may be an array, an object, a text or one packed number, and the rule is recorded', async () => {
  const colours = [
    '[n, 2 * n, 3 * n]',
    '{ r: n, g: 0, b: 9 }',
    '`rgb(${n}, 0, 0)`',
    '(n * 2654435761) >>> 8',
  ];
  for (const value of colours) {
    const { status, checkedBy } = await verdictOn(pointWith(value));
    assert.deepEqual([status, checkedBy], ['ok', 'colour'], value);
  }
  assert.equal(
    (await verdictOn(pointWith('[3 + n - log2(log(u * u + v * v)), 0.5, 0.5]'))).checkedBy,
    'smooth',
  );
});

test('a palette must show the work, but may merge its top tenth', async () => {
  assert.equal((await verdictOn(pointWith('n > 0.93 * LIMIT ? 0 : 7 * n'))).status, 'ok');
  const { status, reason } = await verdictOn(pointWith('n >= 40 ? 0 : 7 * n'));
  assert.match(`${status}: ${reason}`, /^skipped: .*give --iterations 40$/);
});

test('counts that wrap in a byte are a palette like any other', async () => {
  const text = textOf({ ...PLAIN, shape: 'returns', fixedLimit: 500 }).replace(
    'Int32Array',
    'Uint8Array',
  );
  const { status, checkedBy, model } = await verdictOn(text);
  assert.deepEqual([status, checkedBy, model.limit], ['ok', 'colour', 500]);
});

test('a failure only at other sizes is a note', async () => {
  const text = textOf(PLAIN, 'missing tail');
  assert.match((await verdictOn(text, '128x128')).words, /needs a multiple of 4$/);
  assert.equal((await verdictOn(text, '127x127')).status, 'wrong');
});
