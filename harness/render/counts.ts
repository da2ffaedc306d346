// Counts without times, for pictures, box counting and the library. The strategy runs in this process.
import type { Grid } from '../../strategies/contract.js';
import { type Mirror, planMirror } from '../../strategies/grid/mirror.js';
import { sharedCounts } from '../../strategies/grid/parts.js';
import { BEST } from '../../strategies/index.js';
import type { Scene } from '../scenes/scenes.js';
import type { Study } from '../settings/catalogue.js';
import { onePicture } from '../settings/pictures.js';
import { openStrategy } from './open.js';
import { previewOf, type Strip, stripsOf, type Watcher } from './strips.js';

/** The counts of a picture that may be too large to hold. They are computed as they are asked for. */
export interface CountSource {
  readonly picture: Scene;
  readonly grid: Grid;
  readonly strategy: string;
  readonly label?: string;
  /** The rows that may be copied from their mirror images, in place of being asked for. */
  readonly mirror?: Mirror;
  /** These rows, or else all, from the top. */
  strips(rows?: Int32Array): AsyncIterable<Strip>;
  /** Some evenly spaced rows and columns. */
  preview(): Promise<Uint32Array>;
}

/** Opens the study's one strategy on its one picture, for as long as `use` takes. */
export async function withCounts<T>(
  study: Study,
  settings: Watcher & { readonly mostPixels?: number },
  use: (source: CountSource) => Promise<T>,
): Promise<T> {
  const { picture, precision } = onePicture(study, settings.mostPixels);
  const opened = await openStrategy(study, picture, precision, settings.signal);
  const { name, kernel, grid, isBuiltIn } = opened;
  // `fastest` mirrors rows in any case. Any other strategy is chosen to see what it computes, so
  // it is asked for every row.
  const mayMirror = isBuiltIn && name === BEST && !grid.julia;
  try {
    return await use({
      picture,
      grid,
      strategy: name,
      label: kernel.label,
      mirror: mayMirror ? planMirror(grid) : undefined,
      strips: (rows) => stripsOf(opened, settings, rows),
      preview: () => previewOf(opened),
    });
  } finally {
    await kernel.close?.();
  }
}

export interface Computed {
  readonly grid: Grid;
  /** Row by row from the top. */
  readonly counts: Uint32Array;
}

export async function computeScene(study: Study): Promise<Computed> {
  const { picture, precision } = onePicture(study);
  const { kernel, grid } = await openStrategy(study, picture, precision);
  try {
    const counts = sharedCounts(picture.width * picture.height);
    await kernel.compute(grid, counts);
    return { grid, counts };
  } finally {
    await kernel.close?.();
  }
}
