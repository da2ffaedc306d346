// The `explain` of one picture.
import { DECOMPOSITIONS } from '../../strategies/grid/decomposition.js';
import { InputError } from '../../system/errors.js';
import { sumOf } from '../check/counts.js';
import { computeScene } from '../render/counts.js';
import { DECOMPOSITION, THREADS } from '../results/dimensions.js';
import type { Scene } from '../scenes/scenes.js';
import type { Study } from '../settings/catalogue.js';
import { onePicture } from '../settings/pictures.js';
import { deal, eachPixelOf, laneUse, rowWork, savings } from './work.js';

const USUAL_THREADS = [2, 3, 4, 8, 16];
const LANES = [4, 8, 16];
const MOST_PREDICTIONS = 2000;
const MAP_SIDE = 240;

export interface Prediction {
  readonly decomposition: string;
  readonly threads: number;
  readonly speedup: number;
  /** Each worker's share of the work. */
  readonly shares: readonly number[];
}

/** Which worker gets which pixels, on a sample of the rows and columns. */
export interface Owners {
  readonly threads: number;
  readonly width: number;
  readonly height: number;
  readonly isBounded: Uint8Array;
  /** For each decomposition, the worker of each pixel. */
  readonly maps: ReadonlyMap<string, Uint16Array>;
}

export interface Explanation {
  readonly scene: Scene;
  readonly sumOfCounts: number;
  readonly laneUse: Readonly<Record<number, number>>;
  readonly savings: ReturnType<typeof savings>;
  readonly predicted: readonly Prediction[];
  readonly rowWork: readonly number[];
  readonly owners: Owners;
}

export async function explain(study: Study): Promise<Explanation> {
  const { picture: scene } = onePicture(study);
  const threads = THREADS.askedIn(study) ?? USUAL_THREADS;
  const decompositions =
    DECOMPOSITION.askedIn(study) ?? DECOMPOSITIONS.map((name) => name.replace('-N', '-8'));
  if (threads.length * decompositions.length > MOST_PREDICTIONS)
    throw new InputError(
      `These lists multiply to over ${MOST_PREDICTIONS} predictions: shorten one of them.`,
    );
  const { counts, grid } = await computeScene({
    ...study,
    threads: undefined,
    decomposition: undefined,
  });
  const counted = { counts, width: scene.width };
  const sumOfCounts = sumOf(counts);

  const shown = threads.find((n) => n > 2) ?? threads.at(-1)!;
  const stride = Math.ceil(Math.max(scene.width, scene.height) / MAP_SIDE);
  const [width, height] = [scene.width, scene.height].map((side) => Math.ceil(side / stride));
  // Every nth row of a cyclic deal might all be one worker's, so the sample changes worker every four rows.
  const at = (k: number, side: number): number =>
    Math.min(
      side - 1,
      k * stride + (stride > 1 ? ((((k >> 2) - k * stride) % shown) + shown) % shown : 0),
    );
  const places = Int32Array.from(
    { length: width * height },
    (_, p) => at(Math.floor(p / width), scene.height) * scene.width + at(p % width, scene.width),
  );
  const all = new Uint16Array(counts.length);
  const mapOf = (name: string): [string, Uint16Array] => {
    for (const [piece, worker] of deal(counted, name, shown).pieces)
      eachPixelOf(piece, scene.width, (p) => (all[p] = worker));
    return [name, Uint16Array.from(places, (p) => all[p])];
  };

  return {
    scene,
    sumOfCounts,
    laneUse: Object.fromEntries(LANES.map((lanes) => [lanes, laneUse(counted, lanes)])),
    savings: savings(counts, grid),
    predicted: decompositions.flatMap((decomposition) =>
      threads.map((n) => {
        const { speedup, loads } = deal(counted, decomposition, n);
        return {
          decomposition,
          threads: n,
          speedup,
          shares: loads.map((load) => load / (sumOfCounts || 1)),
        };
      }),
    ),
    rowWork: rowWork(counted),
    owners: {
      threads: shown,
      width,
      height,
      isBounded: Uint8Array.from(places, (p) => Number(counts[p] === scene.maxIterations)),
      maps: new Map(decompositions.map(mapOf)),
    },
  };
}
