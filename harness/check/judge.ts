// The verdict on a kernel's pixels on one grid: against the reference under a model, against the
// pixels of another row, or none at all.
import type { Grid } from '../../strategies/contract.js';
import type { Pixels } from '../../strategies/loaders/pixels.js';
import type { CheckedBy, Diagnosis } from '../results/schema.js';
import { compare, gridFor, holds, type Reference, shortLimitOf } from './comparison.js';
import { digestOf } from './counts.js';
import { diagnose, diagnoseBeside } from './diagnosis.js';
import { valuesIn } from './drawing.js';
import { contractModel, type Model, sentGrid } from './model.js';
import { differsByRoundingOnly, FEW_PIXELS } from './rounding.js';

export type Verdict =
  /** With `hasZeros`, some right values are 0, which is also what a pixel that was never written holds. */
  | { readonly kind: 'right'; readonly differingPixels: number; readonly hasZeros?: boolean }
  | { readonly kind: 'wrong'; readonly differingPixels: number; readonly diagnosis: Diagnosis }
  | { readonly kind: 'work-not-shown'; readonly shownLimit: number };

/** A kernel's output. The pixels are in another process, and are fetched only if the digest is new. */
export interface Drawn {
  readonly digest: string;
  pixels(): Promise<Pixels>;
}

export interface Judge {
  readonly grid: Grid;
  /** Nothing, for a row that is not checked. */
  readonly checkedBy?: CheckedBy;
  judge(drawn: Drawn, isApproximate: boolean): Promise<Verdict>;
}

const EXACT: Verdict = { kind: 'right', differingPixels: 0 };
/** With --approximate, the share of the pixels that may differ from those of --reference. */
const SMALL_SHARE = 0.05;

/** Caches verdicts by the digest of the output, so that the same picture is not judged again in every round. */
function remembering(judge: Judge['judge']): Judge['judge'] {
  const verdicts = new Map<string, Verdict>();
  return async (drawn, isApproximate) => {
    const key = `${drawn.digest} ${isApproximate}`;
    if (!verdicts.has(key)) verdicts.set(key, await judge(drawn, isApproximate));
    return verdicts.get(key)!;
  };
}

export function checkedByOf({ counting }: Model): CheckedBy {
  const { kind } = counting.shade;
  return kind === 'countdown' || kind === 'scaled' ? 'count' : kind;
}

/** Without a model, the kernel is written to our contract, and must give our counts exactly. */
export function judgeOn(grid: Grid, reference: Reference, own?: Model): Judge {
  const model = own ?? contractModel(grid.precision);
  const sent = sentGrid(grid, own);
  let digest: string | undefined;
  const judge = remembering(async (drawn, isApproximate) => {
    const steps = await reference(gridFor(sent, model));
    if (!own && drawn.digest === (digest ??= digestOf(steps))) return EXACT;
    const pixels = await drawn.pixels();
    const comparison = compare({ sent, pixels }, model, steps);
    const differingPixels = comparison.differing.length;
    const isRight = own
      ? holds(comparison)
      : isApproximate && differsByRoundingOnly(grid, steps, pixels.values as Uint32Array);
    if (!isRight) return { kind: 'wrong', differingPixels, diagnosis: diagnose(comparison, !own) };
    const shownLimit = shortLimitOf(comparison);
    if (shownLimit !== undefined) return { kind: 'work-not-shown', shownLimit };
    return {
      kind: 'right',
      differingPixels,
      hasZeros: (valuesIn(pixels) as Float64Array).includes(0),
    };
  });
  return { grid, checkedBy: checkedByOf(model), judge };
}

/** For --reference. `draw` gives the pixels of the row that it names. */
export function judgeBeside(grid: Grid, draw: () => Promise<Pixels>): Judge {
  const judge = remembering(async (drawn, isApproximate) => {
    const [right, own] = [valuesIn(await draw()), valuesIn(await drawn.pixels())];
    const differing: number[] = [];
    for (let p = 0; p < right.length; p++) if (right[p] !== own[p]) differing.push(p);
    const differingPixels = differing.length;
    const allowed = isApproximate ? Math.max(FEW_PIXELS, SMALL_SHARE * right.length) : 0;
    if (differingPixels <= allowed) return { kind: 'right', differingPixels };
    return {
      kind: 'wrong',
      differingPixels,
      diagnosis: diagnoseBeside(grid, right, own, differing),
    };
  });
  return { grid, checkedBy: 'reference', judge };
}

export function noJudge(grid: Grid): Judge {
  return { grid, judge: () => Promise.resolve(EXACT) };
}
