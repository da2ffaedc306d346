// What cases are known by, and how they are sorted into groups.
import { pictureKey } from '../scenes/scenes.js';
import type { Case, Identity, Timed } from './schema.js';

export function isTimed(c: Case): c is Timed {
  return c.status === 'ok';
}

/** Whether it makes the run exit 1. */
export function isFault({ status }: Pick<Case, 'status'>): boolean {
  return status === 'wrong' || status === 'failed';
}

export function pixelsOf({ width, height }: Pick<Identity, 'width' | 'height'>): number {
  return width * height;
}

/** A strategy as it was set up, whatever the picture. */
export function variantKey({ strategy, precision, threads, decomposition }: Identity): string {
  return JSON.stringify([strategy, precision, threads, decomposition]);
}

export function caseKey(identity: Identity): string {
  return `${variantKey(identity)} ${pictureKey(identity)}`;
}

/** In the order in which each key first appears. */
export function groupBy<T>(items: readonly T[], keyOf: (item: T) => unknown): T[][] {
  const groups = new Map<unknown, T[]>();
  for (const item of items) {
    const key = keyOf(item);
    if (!groups.get(key)?.push(item)) groups.set(key, [item]);
  }
  return [...groups.values()];
}

export function distinct<T, V>(items: readonly T[], pick: (item: T) => V): V[] {
  return [...new Set(items.map(pick))];
}
