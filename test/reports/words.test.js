import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { findingsOf } from '#dist/reports/words/findings';
import { duration, interval, timeSaved, timesWithInterval } from '#dist/reports/words/numbers';
import { SEEDED } from '../support/grids.js';
import { everything, resultsOf, timed } from '../support/results.js';
import { quoted, unmarked } from '#dist/reports/words/marks';

const around = (value, error) => ({ value, low: value - error, high: value + error });

test('a time gets three digits, and a ratio those that its interval supports', () => {
  assert.deepEqual(
    [
      around(63.2471, 0.04),
      around(63.2471, 1.5),
      around(63.2471, 4),
      around(63.2471, 40),
      around(1234, 50),
      around(0.04321, 0.002),
    ].map(duration),
    ['63.2 ms', '63.2 ms', '63.2 ms', '63.2 ms', '1.23 s', '43.2 µs'],
  );
  assert.equal(
    timesWithInterval({ value: 3.4123, low: 3.3551, high: 3.4649 }),
    '3.41× (3.35–3.47)',
  );
  assert.equal(timesWithInterval({ value: 2.2, low: 1e-9, high: 1e9 }), '2.2× (unsure)');
  assert.deepEqual([around(4, 0.1), around(0.5, 0.1), around(40_000, 9000)].map(timeSaved), [
    '75.0%',
    '−100%',
    '99.9975%',
  ]);
});

test('a printed interval holds the real one, and is never 0, NaN or infinite', () => {
  const power = (min, max) => fc.integer({ min, max }).map((n) => 10 ** (n / 1000));
  fc.assert(
    fc.property(power(-6000, 7000), power(0, 3000), power(0, 3000), (value, down, up) => {
      const [low, high] = interval({ value, low: value / down, high: value * up })
        .replaceAll(',', '')
        .split('–')
        .map(Number);
      assert.ok(
        low > 0 &&
          low <= (value / down) * (1 + 1e-9) &&
          high >= value * up * (1 - 1e-9) &&
          high < Infinity,
      );
    }),
    { ...SEEDED, numRuns: 1000 },
  );
});

test('the findings say who won, which step bought most, and who overtakes whom', () => {
  const text = quoted(findingsOf(everything()).join('\n'));
  assert.match(
    text,
    /"native, f32" wins with 25\.0 ms\. It is 8\.00× as fast as "naive, f64" \(95% interval [\d.–]+; f32 against f64\)/,
  );
  assert.match(text, /bought most is from "naive, f64" to "split, f64": 4\.0+×/);
  assert.match(
    text,
    /"workers, 1 thread, f64" overtakes "naive, f64" between 250×250 and 1000×1000/,
  );
});

test('no winner is named among cases that are tied', () => {
  assert.match(
    unmarked(findingsOf(resultsOf([timed('a', 10), timed('b', 10.03)]))[0]),
    /a and b are tied for first place/,
  );
});

test('for want of rounds first place is undecided, and no tie', () => {
  const rough = timed('b', 25, { samplesMs: [[15], [35]] });
  assert.match(
    unmarked(findingsOf(resultsOf([timed('a', 4), rough]))[0]),
    /first place is undecided between a and b: a read 4\.0+ ms, and b 25\.0 ms\. .*--rounds 12\./,
  );
});
