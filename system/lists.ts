import { groups } from 'd3-array';

/** The items that share each key, in the order in which the keys first appear. */
export function groupsOf<T>(items: readonly T[], keyOf: (item: T) => unknown): T[][] {
  return groups(items, keyOf).map(([, members]) => members);
}

/** The first item that has each key. */
export function uniqueBy<T>(items: readonly T[], keyOf: (item: T) => unknown): T[] {
  return groupsOf(items, keyOf).map(([first]) => first);
}

export function distinct<T, V>(items: readonly T[], pick: (item: T) => V): V[] {
  return [...new Set(items.map(pick))];
}

/** Works through the items, with at most `width` under way at a time. */
export async function inParallel<T>(
  items: readonly T[],
  width: number,
  work: (item: T) => Promise<void>,
): Promise<void> {
  const queue = items.values();
  const serve = async (): Promise<void> => {
    for (const item of queue) await work(item);
  };
  // A failure waits for the work that is under way, so that none goes on behind the caller's back.
  for (const outcome of await Promise.allSettled(Array.from({ length: width }, serve)))
    if (outcome.status === 'rejected') throw outcome.reason;
}
