// What cases are known by.
import { pictureKey } from '../scenes/scenes.js';
import { DIMENSIONS } from './dimensions.js';
import type { Case, Identity, Timed } from './schema.js';

export function isTimed(c: Case): c is Timed {
  return c.status === 'ok';
}

export function isFinished(c: Case): boolean {
  return !(isTimed(c) && c.isUnfinished);
}

/** Whether it makes the run exit 1. */
export function isFault({ status }: Pick<Case, 'status'>): boolean {
  return status === 'wrong' || status === 'failed';
}

export function pixelsOf({ width, height }: Pick<Identity, 'width' | 'height'>): number {
  return width * height;
}

/** A strategy as it was set up, whatever the picture. */
export function variantKey(c: Identity): string {
  return JSON.stringify([c.strategy, ...DIMENSIONS.map(({ key }) => c[key])]);
}

export function caseKey(identity: Identity): string {
  return `${variantKey(identity)} ${pictureKey(identity)}`;
}
