// How a run spends its time, with no process and no clock.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { paceOf, paceWith, timeFor } from '#dist/harness/plan/pace';
import { planOf } from '#dist/harness/plan/plan';
import * as schedule from '#dist/harness/run/schedule';

const standing = (name, callMs, error = 0.1) => ({
  name,
  callMs,
  startMs: 100,
  error,
  isBaseline: name === 'b',
});
const names = (cases) => cases.map(({ name }) => name).join('');

function passes(seed, turnsMs) {
  const cases = Object.entries(turnsMs).map(([name, turnMs]) => ({ name, turnMs }));
  return schedule.passesOf(cases, () => 80, schedule.seededRandom(seed)).map(names);
}

test('passes go forwards and then backwards, in an order that follows from the seed', () => {
  const equal = { a: 10, b: 10, c: 10, d: 10 };
  const order = passes(1, equal);
  assert.equal(order.length, 8);
  for (let k = 0; k < 8; k += 2) assert.equal(order[k + 1], [...order[k]].reverse().join(''));
  assert.ok(new Set(order).size > 2);
  assert.deepEqual(passes(1, equal), order);
  assert.notDeepEqual(passes(2, equal), order);
});

test('a slow case takes fewer turns, spread over the round, and at least one', () => {
  const order = passes(1, { f: 10, m: 40, s: 5000 });
  const where = (name) => order.flatMap((pass, k) => (pass.includes(name) ? [k] : []));
  assert.deepEqual(
    [where('f').length, where('m')[1] - where('m')[0], where('s').length],
    [8, 4, 1],
  );
});

test('a case stops once it is sure, unless one that is compared with it is not', () => {
  const cases = [
    standing('b', 5, 0),
    standing('s', 5, 0.005),
    standing('u', 5),
    standing('p', 5, 0.005),
  ];
  const partnersOf = ({ name }) => (name === 'u' ? [cases[0], cases[3]] : [cases[0]]);
  const next = (done, msLeft, pace) =>
    names(schedule.casesOfNextRound(cases, partnersOf, done, msLeft, { within: 0.01, ...pace }));
  assert.deepEqual(
    [next(5, 1e5), next(6, 1e5), next(6, 100), next(1, 0)],
    ['bsup', 'bup', '', 'bsup'],
  );
  assert.deepEqual([next(8, 0, { rounds: 9 }), next(9, 1e5, { rounds: 9 })], ['bsup', '']);
});

test('a case with a wider interval is sampled for longer', () => {
  const cases = [standing('x', 1, 0.01), standing('y', 1, 0.02), standing('z', 1, 0.04)];
  const [x, y, z] = schedule.samplingTimes(cases, 6, 4000, {});
  assert.ok(x > 0 && x < y && y < z, `${x} ${y} ${z}`);
});

test('where time is short the slowest cases go first, whichever is the baseline', () => {
  const cases = [standing('b', 900), standing('f', 1), standing('m', 800), standing('s', 9000)];
  assert.deepEqual(
    [1e5, 8000, 3000].map((ms) => names(schedule.casesThatDoNotFit(cases, 2, ms))),
    ['', 's', 'bs'],
  );
  assert.equal(names(schedule.casesThatDoNotFit([...cases, standing('n', 700)], 2, 6000)), 'bs');
});

test('cases that do not fit in memory together take turns in groups', () => {
  assert.deepEqual(schedule.groupsThatFit([4, 5, 2, 20, 1], Number, 10), [[4, 5], [2], [20], [1]]);
});

test('the main table is served first, and a size that the user named always gets its time', () => {
  const main = { cases: 15, isMain: true, leastMs: 0, wantedMs: 60 };
  const other = { cases: 15, isMain: false, leastMs: 0, wantedMs: 10 };
  const first = (endsAt, ...claims) => timeFor(claims, { endsAt }, 0);
  assert.deepEqual(
    [first(140, main, other), first(65, main, other), first(50, main, other)],
    [120, 60, 50],
  );
  assert.equal(first(50, main, main), 25);
  assert.equal(first(50, { ...other, leastMs: 900, wantedMs: 900 }, main), 900);
  assert.equal(timeFor([main], paceOf({ budget: 2, duration: 1 })), 30_000);
});

test('an absurd plan is refused before it is built', async () => {
  const upTo = (n) => Array.from({ length: n }, (_, k) => k + 1);
  await assert.rejects(
    planOf({ sizes: upTo(2000), iterations: upTo(490), threads: '1,2' }),
    /980,000 cases, and the limit is 20,000/,
  );
  await assert.rejects(
    planOf({ strategies: 'workers', sizes: upTo(100), threads: upTo(300) }),
    /30,000 cases/,
  );
});

test('what a plan will not do, or may have misread, is said', async () => {
  const remarks = async (study) =>
    (await planOf({ strategies: 'split', ...study })).remarks.join('\n');
  assert.equal(await remarks({ sizes: '100,500' }), '');
  assert.match(await remarks({ threads: '1,2' }), /^--threads reaches none/);
  assert.match(await remarks({ rounds: 3, duration: 5 }), /^--rounds wins over --duration/);
  assert.match(
    await remarks({ sizes: '1,500' }),
    /^--sizes 1,500 is read as a list: 1 and 500\. For one number, write 1500\./,
  );
});

test('a whole class gets time for each row, and a hang is not taken from the others', () => {
  const late = { ...paceOf({}), startedAt: -Infinity };
  const secondsFor = (study, rows) => paceWith(paceOf(study), study, rows, false).durationMs / 1000;
  assert.deepEqual(
    [secondsFor({}, 4), secondsFor({}, 50), secondsFor({ duration: 30 }, 50)],
    [96, 400, 30],
  );
  assert.deepEqual(
    [false, true].map((hasHung) => Number.isFinite(paceWith(late, {}, 4, hasHung).startedAt)),
    [false, true],
  );
});
