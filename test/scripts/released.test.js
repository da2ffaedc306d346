// What a release has promised. Add to the lists of released.json, and never take from them.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { test } from 'node:test';
import { readResults } from '#dist/harness/results/file';
import { STUDY_KEYS } from '#dist/harness/settings/schema';
import { baselineIn, speedupOver, timeOf } from '#dist/harness/statistics/speedups';
import * as library from '#dist/index';
import { toCsv } from '#dist/reports/formats/csv';
import { sectionsOf } from '#dist/reports/sections';
import { casesTable } from '#dist/reports/tables/cases';
import { spellingsOf } from '#dist/scripts/arguments';
import { packagePath } from '#dist/system/paths';
import { fixture, readJson } from '../support/commands.js';
import { everything } from '../support/results.js';

const RELEASED = readJson(fixture('released.json'));

const assertHasAll = (now, released) => {
  const names = [...now];
  assert.deepEqual(
    released.filter((name) => !names.includes(name)),
    [],
  );
};

for (const [name, flags] of Object.entries(RELEASED.flags)) {
  test(`${name} has every flag that it was released with`, async () => {
    assertHasAll(
      spellingsOf((await import(`#dist/scripts/commands/${name}`)).default).keys(),
      flags,
    );
  });
}

test('the exports and the keys of a study are all there', () => {
  assertHasAll(Object.keys(library), RELEASED.exports);
  assertHasAll(
    readFileSync(packagePath('index.ts'), 'utf8')
      .match(/(?<=export type \{)[^}]*/g)
      .join()
      .match(/\w+/g),
    RELEASED.types,
  );
  assertHasAll(['scenes', ...STUDY_KEYS.keys()], RELEASED.studyKeys);
});

test('every CSV keeps its name, and its columns in their places', () => {
  const tables = [...sectionsOf([everything()])[0].tables, casesTable([everything()])];
  for (const [id, heading] of Object.entries(RELEASED.headings))
    assert.equal(toCsv(tables.find((table) => table.id === id)).slice(0, heading.length), heading);
});

test('a released results file gives the times and the ratios that it recorded', () => {
  const { cases, baseline } = readResults(fixture('results-v1.json'));
  const timed = cases.filter((c) => c.speedup);
  assert.ok(timed.length > 1);
  for (const c of timed) {
    const { value, low, high } = speedupOver(
      baselineIn(
        cases.filter(({ width }) => width === c.width),
        baseline,
      ),
      c,
    );
    assert.deepEqual([timeOf(c).value, { ratio: value, low, high }], [c.medianMs, c.speedup]);
  }
});
