// Warm-up and sampling, inside the strategy's own process.
import { Bench } from 'tinybench';

/** Makes one call, and returns its time in milliseconds. */
export type TimedCall = () => number | Promise<number>;

const SETTLED = 0.03;

/** The median. Loading a statistics library for it would slow the start of every round. */
function middleOf(values: readonly number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}

/** Whether the last third of the calls was no faster than the third before it. */
export function hasSettled(times: readonly number[]): boolean {
  const third = Math.floor(times.length / 3);
  return (
    third > 0 &&
    middleOf(times.slice(-third)) >= (1 - SETTLED) * middleOf(times.slice(-2 * third, -third))
  );
}

export interface WarmUp {
  /** What a call takes now, transfer and all. */
  readonly callMs: number;
  /** False if the time ran out while the calls were still getting faster. */
  readonly settled: boolean;
}

/** Calls for at least a quarter of `budgetMs`, and then until the times settle or it is spent. */
export async function warmUp(
  call: TimedCall,
  budgetMs: number,
  now = (): number => performance.now(),
): Promise<WarmUp> {
  const times: number[] = [];
  const start = now();
  for (let nextLook = budgetMs / 4; ;) {
    const before = now();
    times.push(await call());
    const callMs = now() - before;
    const elapsed = now() - start;
    const isOver = elapsed + callMs > budgetMs;
    if (elapsed < nextLook && !isOver) continue;
    if (hasSettled(times)) return { callMs, settled: true };
    if (isOver) return { callMs, settled: times.length < 3 };
    nextLook = elapsed + budgetMs / 16;
  }
}

/** Takes `count` samples with tinybench. */
export async function sample<C extends { ms: number }>(
  call: () => C | Promise<C>,
  count: number,
): Promise<C[]> {
  // tinybench sorts its samples and we need their order, so the task keeps them and hands each over.
  const calls: C[] = [];
  if (count === 0) return calls;
  const bench = new Bench({ time: 0, iterations: count, warmup: false, throws: true });
  const task = async (): Promise<{ overriddenDuration: number }> => {
    calls.push(await call());
    return { overriddenDuration: calls.at(-1)!.ms };
  };
  await bench.add('compute', task, { async: true }).run();
  return calls;
}
