// From a count to its place on the colour map. A scale is fitted to a small preview, and is plain
// data, so every strip and every thread colours alike.

export const SCALES = ['log', 'linear', 'power', 'histogram'] as const;

export interface Scale {
  readonly kind: (typeof SCALES)[number];
  readonly gamma: number;
  /** The distinct counts of the preview's escaped pixels, rising, and each one's rank from 0 to 1. */
  readonly counts: Float64Array;
  readonly ranks: Float64Array;
}

export function fitScale(
  kind: Scale['kind'],
  gamma: number,
  preview: Uint32Array,
  maxIterations: number,
): Scale {
  const sorted = preview.filter((count) => count < maxIterations).sort();
  const [counts, middles]: number[][] = [[], []];
  for (let first = 0, end = 0; first < sorted.length; first = end) {
    while (sorted[end] === sorted[first]) end++;
    counts.push(sorted[first]);
    middles.push((first + end) / 2);
  }
  if (counts.length < 2)
    return { kind, gamma, counts: Float64Array.of(0, maxIterations), ranks: Float64Array.of(0, 1) };
  const ranks = Float64Array.from(
    middles,
    (middle) => (middle - middles[0]) / (middles.at(-1)! - middles[0]),
  );
  return { kind, gamma, counts: Float64Array.from(counts), ranks };
}

function rankOf({ counts, ranks }: Scale, count: number): number {
  let [below, above] = [0, counts.length - 1];
  while (above - below > 1) {
    const middle = (below + above) >> 1;
    if (counts[middle] <= count) below = middle;
    else above = middle;
  }
  const share = (count - counts[below]) / (counts[above] - counts[below]);
  return ranks[below] + share * (ranks[above] - ranks[below]);
}

/** From 0 to 1. The count may have a fraction. */
export function placeOn(scale: Scale, count: number): number {
  const low = scale.counts[0];
  const high = scale.counts[scale.counts.length - 1];
  if (count <= low) return 0;
  if (count >= high) return 1;
  switch (scale.kind) {
    case 'linear':
      return (count - low) / (high - low);
    case 'log':
      return Math.log((count + 1) / (low + 1)) / Math.log((high + 1) / (low + 1));
    case 'power':
      return ((count - low) / (high - low)) ** scale.gamma;
    case 'histogram':
      return rankOf(scale, count);
  }
}

const LONGEST_TABLE = 2 ** 16;

/** A function that gives each count its level in the palette. */
export function leveller(scale: Scale, maxIterations: number): (counts: Uint32Array) => Uint8Array {
  const levelOf = (count: number): number =>
    count >= maxIterations ? 0 : 1 + Math.round(254 * placeOn(scale, count));
  const table = new Uint8Array(Math.min(maxIterations + 1, LONGEST_TABLE)).map((_, count) =>
    levelOf(count),
  );
  return (counts) => {
    const levels = new Uint8Array(counts.length);
    for (let p = 0; p < counts.length; p++) {
      const count = counts[p];
      levels[p] = count < table.length ? table[count] : levelOf(count);
    }
    return levels;
  };
}
