// Apart from the other warnings, so that `render` need not load the statistics.
import type { Identity } from '../../harness/results/schema.js';

export function tooDeep({ scene, ranPrecision }: Pick<Identity, 'scene' | 'ranPrecision'>): string {
  const remedy =
    ranPrecision === 'f32' ? 'use f64, or a wider view' : 'use a wider view, or fewer pixels';
  return `${scene.endsWith('(altered)') ? 'The view' : scene} is too deep for ${ranPrecision}: neighbouring samples are equal, so the picture comes out in blocks. To avoid that, ${remedy}.`;
}
