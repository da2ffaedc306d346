// A kernel can give the right counts and still get a time that is not the time of its work. These
// checks look for that, once for each case, after the samples of its first round.
import { min } from 'd3-array';
import type { Grid } from '../../strategies/contract.js';
import type { Judge } from '../check/judge.js';
import { Refusal } from '../check/refusal.js';
import { unseenBy } from '../conventions/reach.js';
import { type Readings, understatedTime } from '../check/own-clock.js';
import type { Sample } from '../process/timed-kernel.js';
import { farAway } from '../scenes/axes.js';
import type { CaseProcess } from './case-process.js';

/**
 * How many new grids we try. One fast call on a new grid proves that the kernel does not remember answers. A
 * threaded kernel on a busy machine may need several tries to make one.
 */
const NEW_GRIDS = 10;
/** How much slower a new grid must be than a known one, every time, to show a remembered answer. */
const SUSPICIOUS = 2;
/** What waking a kernel's threads and filling its caches can add to one call. */
const SLACK_MS = 0.3;

const timeOf = ({ ms, waitedMs }: Sample): number => ms - waitedMs;

async function timeOneCall(process: CaseProcess): Promise<number> {
  return timeOf((await process.takeCheckedTurn()).calls[0]);
}

/** A kernel that reuses an earlier call's work is either wrong on a new grid, or slow on it just once. */
export async function checkForCarriedWork(
  process: CaseProcess,
  unseen: Judge,
  steadyMs: number,
): Promise<void> {
  const judgeUnseen = async (isStale: boolean): Promise<number> => {
    const { calls, output } = await process.takeCheckedTurn(0, 1, isStale);
    const guess = 'it may remember its answer from call to call';
    await process.judge(output, unseen, ' on a grid that it had not seen', guess);
    return timeOf(calls[0]);
  };
  await process.use(unseen.grid);
  const unseenMs = await judgeUnseen(true).catch(async (error: unknown) => {
    if (!(error instanceof Refusal)) throw error;
    await judgeUnseen(false);
    throw Refusal.wrong(
      'it reuses counts that the call before left in the buffer, so it is wrong when the grid changes. Every call must compute every pixel',
    );
  });

  const isSlow = (ms: number, usualMs: number): boolean => ms > SUSPICIOUS * usualMs + SLACK_MS;
  if (!isSlow(unseenMs, steadyMs) || process.planned.strategy.source.kind === 'built-in') return;
  for (let k = 1; k <= NEW_GRIDS; k++) {
    await process.use(unseenBy(unseen.grid, k, process.planned.model));
    const firstMs = await timeOneCall(process);
    if (!isSlow(firstMs, steadyMs) || !isSlow(firstMs, await timeOneCall(process))) return;
  }
  throw Refusal.wrong(
    'it remembers its answer from call to call: it is only fast on a grid that it has seen before',
  );
}

async function readClocks(process: CaseProcess, grid: Grid): Promise<Readings> {
  await process.use(grid);
  const turns = [await process.takeCheckedTurn()];
  // Of several calls, the shortest is the one that was least disturbed.
  for (let k = 0; k < 8 && k * turns[0].calls[0].wallMs < 100; k++)
    turns.push(await process.takeCheckedTurn());
  // Our clock also counts the time that the program waits for a core, so we subtract those waits. They may
  // overlap, and we could subtract too much. So for a single thread, its CPU time is the lower bound.
  return {
    ownMs: min(turns, ({ calls }) => calls[0].ms)!,
    wallMs: min(turns, ({ calls, used }) =>
      Math.max(used.soleThread ? used.cpuMs : 0, calls[0].wallMs - used.waitedMs),
    )!,
    cpuMs: turns[0].used.cpuMs,
  };
}

/** `typical` is one of the kernel's timed calls on the grid. */
export async function checkOwnClock(
  process: CaseProcess,
  grid: Grid,
  typical: Sample,
): Promise<void> {
  if (
    !typical.hasOwnClock ||
    process.planned.strategy.source.kind === 'function' ||
    typical.wallMs < 3 * typical.ms
  )
    return;
  const look = async (): Promise<string | undefined> =>
    understatedTime(await readClocks(process, grid), await readClocks(process, farAway(grid)));
  // Another program could slow the calls on one grid and not on the other, but hardly in three tries.
  const reason = (await look()) && (await look()) && (await look());
  if (reason) throw Refusal.wrong(reason);
}
