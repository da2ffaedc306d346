// From strategies, pictures and sweeps to cases.
import { sum } from 'd3-array';
import { availableMemory } from '../../system/usage.js';
import { pixelsOf, variantKey } from '../results/cases.js';
import type { Dimension } from '../results/dimension.js';
import { DIMENSIONS, PRECISION } from '../results/dimensions.js';
import type { Case, Identity } from '../results/schema.js';
import { gridOf, whyOutOfRange } from '../scenes/axes.js';
import { pictureKey, type Scene, viewKey } from '../scenes/scenes.js';
import type { Study } from '../settings/catalogue.js';
import { checkPicture } from '../settings/pictures.js';
import { checkCaseCount } from '../settings/values.js';
import type { Refusal } from '../check/refusal.js';
import type { Arrays, Pixels } from '../../strategies/loaders/pixels.js';
import { reachOf } from '../conventions/subject.js';
import type { Model } from '../check/model.js';
import { whyOutOfReach, whyUnsuited } from '../conventions/reach.js';
import type { Fault } from '../process/strategy-process.js';
import type { PlannedStrategy } from './planned-strategy.js';

/** A strategy as it is set up, whatever the picture. */
export interface Variant {
  readonly strategy: PlannedStrategy;
  readonly fields: Partial<Identity>;
  /** Of a kernel that was not written for us: what its probes showed, or why they end its cases. */
  readonly model?: Model;
  /** Where it has no model, as it is not held to our reference: how its arrays are made. */
  readonly arrays?: Arrays;
  /** Of a whole program that takes no size. */
  readonly sides?: Pixels['sides'];
  readonly refusal?: Refusal | Fault;
}

/** Whether it was still loading, or in a probe, when its time limit ran out. */
export function hasHung({ strategy, refusal = strategy.fault }: Variant): boolean {
  return !!refusal && 'status' in refusal && refusal.status === 'timed-out';
}

export interface PlannedCase extends Omit<Variant, 'fields'> {
  readonly identity: Identity;
  /** Whether the size is our choice, and not the user's. */
  readonly isOurSize?: boolean;
}

/** The values that a study asks for, along each dimension that it speaks of. */
export type Sweep = ReadonlyMap<Dimension, ReturnType<Dimension['askedIn']>>;

export function sweepIn(study: Study): Sweep {
  return new Map(DIMENSIONS.map((dimension) => [dimension, dimension.askedIn(study)]));
}

/** Each picture once, if all can be computed in the study's precisions. */
export function checkedPictures(pictures: readonly Scene[], study: Study): Scene[] {
  const precisions = PRECISION.askedIn(study) ?? ['f64'];
  for (const picture of pictures)
    for (const precision of precisions) checkPicture(picture, precision);
  return [...new Map(pictures.map((picture) => [pictureKey(picture), picture])).values()];
}

/** A strategy runs once along any sweep that means nothing to it. */
export function variantsOf(
  strategies: readonly PlannedStrategy[],
  sweep: Sweep,
  pictures: number,
): Variant[] {
  const choices = strategies.map((strategy) =>
    DIMENSIONS.map((dimension) =>
      dimension.fieldsFor(strategy, dimension.askedIn(strategy.own ?? {}) ?? sweep.get(dimension)),
    ),
  );
  checkCaseCount(pictures * sum(choices, (own) => own.reduce((n, { length }) => n * length, 1)));
  return strategies.flatMap((strategy, k) =>
    choices[k]
      .reduce((sofar, next) => sofar.flatMap((a) => next.map((b) => ({ ...a, ...b }))))
      .map((fields) => ({ strategy, fields })),
  );
}

export function caseOf(
  { fields, ...variant }: Variant,
  picture: Scene,
  isOurSize = false,
): PlannedCase {
  const { name: scene, view, width, height, maxIterations } = picture;
  const identity = {
    strategy: variant.strategy.name,
    scene,
    view,
    width,
    height,
    maxIterations,
    ...fields,
  } as Identity;
  const ranPrecision = variant.model?.precision ?? identity.ranPrecision;
  return { ...variant, isOurSize, identity: { ...identity, ranPrecision } };
}

/** Why a kernel's signature cannot express the picture. */
export function whyOutOfItsReach({
  strategy: { source },
  identity,
  model,
  isOurSize,
  sides,
}: PlannedCase): string | undefined {
  if (sides && sides.join() !== [identity.width, identity.height].join())
    return `its code fixes another size; to match that, give --size ${sides.join('x')}`;
  const reach = reachOf(source);
  if (reach?.isSquare && identity.width !== identity.height)
    return `it takes one size for both sides: give --sizes ${identity.width}x${identity.width}`;
  if (!model || !reach) return undefined;
  return (
    whyOutOfReach(identity, reach, model) ?? (isOurSize ? whyUnsuited(identity, model) : undefined)
  );
}

/** With `isWary`, a user's kernel that does not say is taken to keep a dozen arrays, as NumPy code does. */
export function bytesNeeded({ strategy, identity }: PlannedCase, isWary = false): number {
  const usual = isWary && strategy.source.kind !== 'built-in' ? 100 : 0;
  // Its counts, the reference on the grid and on an unseen one, and a copy to diagnose.
  return pixelsOf(identity) * (16 + (strategy.bytesPerPixel ?? usual)) + 1e8;
}

/** Why the case need not be tried, where that can be told before any work. */
export function whyNotTried(planned: PlannedCase, memory = availableMemory()): string | undefined {
  const { identity } = planned;
  const needed = bytesNeeded(planned);
  const gigabytes = (bytes: number): string => `${(bytes / 1e9).toFixed(1)} GB`;
  if (needed > memory)
    return `it would need about ${gigabytes(needed)} of memory, and ${gigabytes(memory)} is available`;
  return whyOutOfItsReach(planned) ?? whyOutOfRange(gridOf(identity, identity.ranPrecision));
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
