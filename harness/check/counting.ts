// What a kernel writes for an orbit. An orbit's *step* is our count: the number of its first iterate
// beyond the radius, where z₀ is 0 or, in a Julia set, the pixel.

/** By how much a scaled count may exceed the value that is written for it. */
export const ROUNDING = { none: [0, 0], down: [0, 1], nearest: [-0.5, 0.5], up: [-1, 0] } as const;

export type Shade =
  /** A colour is any function of the count. A smooth one also follows how far the orbit got past the radius. */
  | { readonly kind: 'colour' | 'smooth' }
  | { readonly kind: 'count' | 'countdown' }
  | { readonly kind: 'in-or-out'; readonly outside: number }
  | {
      /** The kernel writes full × count / limit, or `full` minus that if `isReversed`. */
      readonly kind: 'scaled';
      readonly full: number;
      readonly rounding: keyof typeof ROUNDING;
      readonly isReversed: boolean;
    };

export interface Counting {
  readonly shade: Shade;
  /** The first iterate that it tests. */
  readonly first: number;
  /** The kernel's count minus ours, such as −1 when z starts at c. */
  readonly offset: number;
  /**
   * The kernel tests the iterates before number limit + extraTests. This is 1 for a loop that steps first and
   * tests afterwards.
   */
  readonly extraTests: number;
  /** What the kernel writes for a bounded orbit: `value`, plus the iteration limit if `followsLimit`. */
  readonly interior: { readonly value: number; readonly followsLimit: boolean };
}

export const OUR_COUNTING: Counting = {
  shade: { kind: 'count' },
  first: 0,
  offset: 0,
  extraTests: 0,
  interior: { value: 0, followsLimit: true },
};

/**
 * The countings for kernels that write colours. We learn the palette from each picture, so we only need to
 * follow each orbit at least as far as the kernel's loop might.
 */
export const BY_PALETTE = {
  colour: { ...OUR_COUNTING, shade: { kind: 'colour' }, extraTests: 2 },
  // Smooth colouring often takes a few more steps after the escape, as a larger radius would.
  smooth: { ...OUR_COUNTING, shade: { kind: 'smooth' }, extraTests: 8 },
} satisfies Record<string, Counting>;

export function hasPalette({ shade }: Counting): boolean {
  return shade.kind === 'colour' || shade.kind === 'smooth';
}

export function interiorOf({ interior }: Counting, limit: number): number {
  return interior.value + (interior.followsLimit ? limit : 0);
}

/** The lowest and the highest count that the value can stand for. */
function countsGiving(value: number, shade: Shade, limit: number): [number, number] {
  if (shade.kind === 'in-or-out')
    return value === shade.outside ? [-Infinity, Infinity] : [NaN, NaN];
  if (shade.kind !== 'scaled') {
    const count = shade.kind === 'count' ? value : limit - value;
    return [count, count];
  }
  const { full, rounding, isReversed } = shade;
  if (rounding !== 'none' && !Number.isInteger(value)) return [NaN, NaN];
  const [below, above] = ROUNDING[rounding];
  const [scaled, slack] = [isReversed ? full - value : value, 3e-5 + 1e-6 * full];
  return [((scaled + below - slack) * limit) / full, ((scaled + above + slack) * limit) / full];
}

/** The steps of the escaping orbits for which it writes this value. The range may be empty. */
export function stepsGiving(
  value: number,
  { shade, first, offset }: Pick<Counting, 'shade' | 'first' | 'offset'>,
  limit: number,
): [from: number, to: number] {
  const [low, high] = countsGiving(value, shade, limit);
  const [from, to] = [Math.ceil(low) - offset, Math.floor(high) - offset];
  return to >= Math.max(first, from) ? [from <= first ? 0 : from, to] : [1, 0];
}

export function gives(step: number, value: number, counting: Counting, limit: number): boolean {
  if (step >= limit + counting.extraTests) return value === interiorOf(counting, limit);
  const [from, to] = stepsGiving(value, counting, limit);
  return from <= step && step <= to;
}

/** The value that the kernel should write for this step. A diagnosis shows it beside the actual value. */
export function valueAt(step: number, counting: Counting, limit: number): number {
  const { shade, first, offset, extraTests } = counting;
  if (step >= limit + extraTests) return interiorOf(counting, limit);
  const count = Math.max(step, first) + offset;
  if (shade.kind === 'in-or-out') return shade.outside;
  if (shade.kind !== 'scaled') return shade.kind === 'count' ? count : limit - count;
  const round = { none: Number, down: Math.floor, nearest: Math.round, up: Math.ceil }[
    shade.rounding
  ];
  const scaled = round((shade.full * count) / limit);
  return shade.isReversed ? shade.full - scaled : scaled;
}
