// Whether the harness's timings can be trusted, tried on cases whose truth is known.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { median } from 'simple-statistics';
import { type Estimate, holdsOne } from '../../harness/statistics/estimate.js';
import { speedupOver } from '../../harness/statistics/speedups.js';
import { percent, significant } from '../../reports/words/numbers.js';
import { forkGuarded, stop } from '../../system/guarded.js';
import { type Goal, measure } from './goal.js';

const RUNS = 20;
/** A third of the time that such a run gets by default. */
const STUDY = { sizes: 250, budget: 2 };
const ONE_MS = 125;

const SAME = `export { computeSplit as default } from '${new URL('../../strategies/scalar/split.js', import.meta.url).href}';`;
const FILES = {
  'one.mjs': SAME,
  'other.mjs': SAME,
  // Every tenth row is computed a second time.
  'more.mjs': `import same from './one.mjs';
    export default (grid, counts) => {
      same({ ...grid, im: grid.im.filter((_, j) => j % 10 === 5) }, counts);
      same(grid, counts);
    };`,
};

/** For each run, how many times as long as the first strategy each of the others took. */
async function repeat(folder: string, names: readonly string[]): Promise<Estimate[][]> {
  const ratios = names.slice(1).map((): Estimate[] => []);
  for (let run = 0; run < RUNS; run++) {
    const find = await measure({
      ...STUDY,
      strategies: names.map((name) => join(folder, `${name}.mjs`)),
    });
    ratios.forEach((own, k) => own.push(speedupOver(find(names[k + 1]), find(names[0]))));
  }
  return ratios;
}

function tally(what: string, hits: readonly unknown[], least: number, most: number): Goal {
  const target = least > 0 ? `≥ ${least}` : `≤ ${most}`;
  return {
    what,
    measured: `${hits.length} of ${RUNS}`,
    target,
    isMet: hits.length >= least && hits.length <= most,
  };
}

function within(what: string, error: number, most: number): Goal {
  return { what, measured: percent(error), target: `< ${100 * most}%`, isMet: error < most };
}

async function* overhead(): AsyncGenerator<Goal> {
  const [harness, bare]: number[][] = [[], []];
  const script = fileURLToPath(new URL('bare-loop.js', import.meta.url));
  for (let k = 0; k < 10; k++) {
    harness.push(
      (await measure({ strategies: 'split', sizes: ONE_MS, rounds: 3 }))('split').medianMs,
    );
    bare.push(
      Number(execFileSync(process.execPath, [script, String(ONE_MS)], { encoding: 'utf8' })),
    );
  }
  yield {
    what: 'a short kernel, by the harness and by a bare loop, in ms',
    measured: [harness, bare].map((ms) => significant(median(ms), 4)).join(', '),
  };
  yield within('the difference', Math.abs(median(harness) / median(bare) - 1), 0.03);
}

export async function* timing(): AsyncGenerator<Goal> {
  const folder = mkdtempSync(join(tmpdir(), 'mandelbench-'));
  try {
    for (const [name, text] of Object.entries(FILES)) writeFileSync(join(folder, name), text);
    const [same, more] = await repeat(folder, ['one', 'other', 'more']);
    yield tally(
      'one function under two names: the interval holds 1',
      same.filter(holdsOne),
      18,
      RUNS,
    );
    yield within('its median error', median(same.map(({ value }) => Math.abs(value - 1))), 0.02);
    yield tally(
      '10% more work is reported slower',
      more.filter(({ low }) => low > 1),
      18,
      RUNS,
    );

    const neighbour = forkGuarded(new URL('neighbour.js', import.meta.url));
    const [noisy, noisyMore] = await repeat(folder, ['one', 'other', 'more']).finally(() =>
      stop(neighbour),
    );
    const falseWinners = noisy.filter((ratio, k) => !holdsOne(ratio) || noisyMore[k].high < 1);
    yield tally('with a busy neighbour: a false winner', falseWinners, 0, 2);
    yield {
      what: 'with a busy neighbour: 10% more work is reported slower',
      measured: `${noisyMore.filter(({ low }) => low > 1).length} of ${RUNS}`,
    };
  } finally {
    rmSync(folder, { recursive: true });
  }
  yield* overhead();
}
