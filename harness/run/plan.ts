// From sweeps to cases.
import { freemem, totalmem } from 'node:os';
import type { Precision } from '../../strategies/contract.js';
import { pixelsOf, variantKey } from '../results/cases.js';
import type { Case, Identity } from '../results/schema.js';
import { gridOf, whyOutOfRange } from '../scenes/axes.js';
import { type Scene, viewKey } from '../scenes/scenes.js';
import type { Entrant } from './entrants.js';

export interface Trial {
  readonly entrant: Entrant;
  readonly identity: Identity;
}

export interface Sweep {
  readonly precisions: readonly Precision[];
  readonly threads?: readonly number[];
  readonly decompositions?: readonly string[];
}

/** A strategy runs once along any sweep that means nothing to it. */
export function trialsOn(picture: Scene, entrants: readonly Entrant[], sweep: Sweep): Trial[] {
  const { name: scene, view, width, height, maxIterations } = picture;
  return entrants.flatMap((entrant) => {
    const own = entrant.precisions ?? ['f64'];
    const shared = sweep.precisions.filter((precision) => own.includes(precision));
    const threadCounts = entrant.threaded ? (sweep.threads ?? [entrant.usualThreads]) : [1];
    const decompositions = entrant.decomposition
      ? (sweep.decompositions ?? [entrant.decomposition])
      : [undefined];
    return (shared.length > 0 ? shared : sweep.precisions).flatMap((precision) => {
      const ranPrecision = shared.length > 0 ? precision : own[0];
      const common = {
        strategy: entrant.name,
        scene,
        view,
        width,
        height,
        maxIterations,
        precision,
        ranPrecision,
      };
      return decompositions.flatMap((decomposition) =>
        threadCounts.map((threads) => ({
          entrant,
          identity: { ...common, threads, decomposition },
        })),
      );
    });
  });
}

/** Only Linux counts its file cache as free. */
export function availableMemory(): number {
  return Math.min(
    process.platform === 'linux' ? freemem() : totalmem(),
    process.constrainedMemory() || Infinity,
  );
}

/** Why the case need not be tried, where that can be told before any work. */
export function whyHopeless(
  { entrant, identity }: Trial,
  memory = availableMemory(),
): string | undefined {
  // Its counts, the reference on the grid and on an unseen one, and a copy to diagnose.
  const needed = pixelsOf(identity) * (16 + (entrant.bytesPerPixel ?? 0)) + 1e8;
  const gigabytes = (bytes: number): string => `${(bytes / 1e9).toFixed(1)} GB`;
  if (needed > memory)
    return `it would need about ${gigabytes(needed)} of memory, and ${gigabytes(memory)} is available`;
  return whyOutOfRange(gridOf(identity, identity.ranPrecision));
}

/** A case that timed out on no more work than this one has. */
export function smallerTimeOut(identity: Identity, finished: readonly Case[]): Case | undefined {
  return finished.find(
    (c) =>
      c.status === 'timed-out' &&
      variantKey(c) === variantKey(identity) &&
      viewKey(c.view) === viewKey(identity.view) &&
      pixelsOf(c) <= pixelsOf(identity) &&
      c.maxIterations <= identity.maxIterations,
  );
}
