// Default runs on a fake machine, whose kernels have planted costs.
import assert from 'node:assert/strict';
import { join } from 'node:path';
import { test } from 'node:test';
import { planOf } from '#dist/harness/plan/plan';
import { isTimed, mainPictures } from '#dist/harness/results/cases';
import { Results } from '#dist/harness/results/schema';
import { hasFailed } from '#dist/harness/statistics/compare';
import { fixedCostOf, overtaking, pixelCostOf } from '#dist/harness/statistics/growth';
import { isFaster } from '#dist/harness/statistics/speedups';
import { findingsOf } from '#dist/reports/words/findings';
import { folderWith } from '../support/commands.js';
import { fakeRun } from '../support/fake-machine.js';
import { script } from '../support/kernels.js';
import { unmarked } from '#dist/reports/words/marks';

const widths = (cases) => cases.filter(isTimed).map(({ width }) => width);
const rounds = (c) => c.samplesMs.length;
const isNear = (value, truth) => Math.abs(value / truth - 1) < 0.03;
const mine = () => [join(folderWith({ 'mine.mjs': script('export default fill;') }), 'mine.mjs')];
/** Enough steps at worst for a pilot, and few in fact, so that the reference is brief. */
const PILOTED = { re: '1,2', iterations: 1000 };

test('a run recovers a planted fixed cost, cost for each pixel and break-even size', async () => {
  const { of, results, processes } = await fakeRun({
    split: { pixelMs: 1e-4 },
    workers: { fixedMs: 0.32, pixelMs: 0.5e-4 },
  });
  assert.deepEqual(widths(of('workers')), [8, 50, 100, 200, 400, 800]);
  assert.ok(results.cases.every((c) => rounds(c) >= 5));
  assert.ok(isNear(fixedCostOf(of('workers')).ms.value, 0.32));
  assert.ok(fixedCostOf(of('split')).belowMs < 0.007);
  assert.ok(isNear(pixelCostOf(of('workers')).ms.value, 0.5e-4));
  assert.ok(isNear(overtaking(of('workers'), of('split')).pixels, 80 * 80));
  assert.match(
    unmarked(findingsOf(results).join('\n')),
    /^workers pays from about (79|80|81)×\1: /m,
  );

  const served = processes.map(({ widths }) => widths);
  assert.ok(served.some(({ length }) => length === 6));
  assert.ok(served.every((own) => new Set(own).size === own.length && own.lastIndexOf(200) <= 0));
  assert.ok(processes.every(({ hasEnded }) => hasEnded));
  // A process that has held a larger picture says nothing of a smaller one's memory.
  assert.equal(of('split')[0].peakBytes, 5e7 + 4 * 64);
});

test('the main table moves to a size that every strategy can afford, and says so', async () => {
  const kernels = { naive: { pixelMs: 0.5 }, split: { pixelMs: 1e-4 } };
  const { results, of, seconds } = await fakeRun(kernels, PILOTED);
  const [main] = mainPictures(Results.parse(results));
  assert.deepEqual(
    [widths(main), main.map((c) => rounds(c) >= 6)],
    [
      [100, 100],
      [true, true],
    ],
  );
  assert.match(findingsOf(results).join(), /main table is at 100×100, .* add --size 200/);
  assert.deepEqual(widths(of('split')), [8, 50, 100, 200, 400, 800]);
  assert.equal(of('naive').at(-1).code, 'too-slow');
  assert.ok(seconds < 96, `${seconds} s`);
});

test('a sweep of something else moves as a whole, and a resumed run stays where it moved', async () => {
  const study = { ...PILOTED, threads: '1,2' };
  const { results } = await fakeRun({ workers: { pixelMs: 0.2 } }, study);
  assert.deepEqual([widths(results.cases), results.plannedCases], [[100, 100], 2]);
  const earlier = { ...results, cases: results.cases.slice(0, 1) };
  const resumed = await fakeRun({ workers: { pixelMs: 1e-4 } }, study, { earlier });
  assert.deepEqual(widths(resumed.results.cases), [100, 100]);
});

test('a large fixed cost is not taken for a large cost for each pixel', async () => {
  const { results, of } = await fakeRun({ workers: { fixedMs: 150, pixelMs: 1e-3 } }, PILOTED);
  assert.equal(results.scenes[0].mainWidth, undefined);
  assert.deepEqual(widths(of('workers')), [8, 50, 100, 200, 400]);
});

test('a run is said to be too long only if it is, and not for one disturbed call of the pilot', async () => {
  const study = { ...PILOTED, sizes: 200, duration: 20 };
  let calls = 0;
  const disturbed = (ms) => ([3, 4].includes(++calls) ? { ms: 3 * ms, wallMs: 3 * ms } : {});
  const brief = await fakeRun({ workers: { fixedMs: 90, call: disturbed } }, study);
  const long = await fakeRun({ workers: { pixelMs: 0.2 } }, study);
  assert.deepEqual(
    [brief, long].map(({ told }) => told.includes('overrun')),
    [false, true],
  );
});

test('no strategy stops at a size at which a slower one goes on, even the baseline', async () => {
  const kernels = { naive: { pixelMs: 5e-3 }, split: { pixelMs: 2e-3 }, masks: { pixelMs: 1e-5 } };
  const { of } = await fakeRun(kernels);
  assert.deepEqual(
    Object.keys(kernels).map((name) => widths(of(name)).at(-1)),
    [200, 400, 800],
  );
});

test('a plain question is answered soon, unless the user has set a time or a precision', async () => {
  const kernels = { naive: { pixelMs: 1e-3 }, split: { pixelMs: 1e-4 } };
  const plain = await fakeRun(kernels, {}, { noise: 0.2 });
  assert.ok(plain.seconds < 30, `${plain.seconds} s`);
  assert.match(findingsOf(plain.results).at(-1), /For tighter figures, add --within/);
  for (const study of [{ within: '1%' }, { duration: 60 }]) {
    const { seconds, results } = await fakeRun(kernels, study, { noise: 0.2 });
    assert.deepEqual([seconds > 50, results.stoppedEarly], [true, undefined]);
  }
});

test('close rivals get all the time, until their order is known', async () => {
  const withExtra = (share, noise) =>
    fakeRun(
      { naive: { pixelMs: 1e-4 }, split: { pixelMs: 1e-4 * (1 + share) } },
      { sizes: 200 },
      { noise },
    );
  const twins = await withExtra(0, 0.15);
  assert.deepEqual([twins.seconds > 85, twins.results.stoppedEarly], [true, undefined]);
  const { results, seconds } = await withExtra(0.02, 0.03);
  assert.ok(isFaster(...results.cases) && seconds < 60, `${seconds} s`);
});

test('a kernel that cannot change its size gets fresh processes, and loses nothing', async () => {
  const failsWith = ({ length }) => length > 1 && 'its buffer is too small';
  const { of } = await fakeRun({ mine: { pixelMs: 1e-4, failsWith } }, { strategies: mine() });
  assert.deepEqual(
    of('mine').map((c) => rounds(c) >= 5),
    Array(6).fill(true),
  );
});

test("an extra size never fails a user's run", async () => {
  const failsWith = (served) => served.at(-1) < 16 && 'it needs 16 rows';
  const { results } = await fakeRun({ mine: { pixelMs: 1e-4, failsWith } }, { strategies: mine() });
  assert.match(Results.parse(results).cases[0].reason, /did not ask for: it needs 16 rows/);
  assert.deepEqual([hasFailed(results), widths(results.cases).length], [false, 5]);
});

test('the extra sizes leave alone the fingerprint that --resume goes by', async () => {
  const plans = await Promise.all(
    [{}, { sizes: '250,500,1000,2000' }].map((study) => planOf({ strategies: 'split', ...study })),
  );
  assert.deepEqual(plans[0].settings, plans[1].settings);
  assert.deepEqual(
    plans[0].pictures.map(({ picture }) => picture.width),
    [8, 32, 128, 250, 500, 1000, 2000, 4000],
  );
});
