// From a scene's name and the flags that override it, to the pictures to compute.
import {
  LEAST_RADIUS,
  MOST_ITERATIONS,
  MOST_RADIUS,
  type Precision,
} from '../../strategies/contract.js';
import { InputError } from '../../system/errors.js';
import { PRECISION } from '../results/dimensions.js';
import { gridOf, whyOutOfRange } from '../scenes/axes.js';
import {
  atWidth,
  type Pair,
  type Scene,
  SCENES,
  type View,
  viewKey,
  type Window,
} from '../scenes/scenes.js';
import type { SceneFields, Study, Value } from './catalogue.js';
import {
  boundsOf,
  checkCaseCount,
  choiceOf,
  complexOf,
  listOf,
  LONGEST_SIDE,
  numberIn,
  numberListOf,
  refuse,
  sizeOf,
  wholeIn,
} from './values.js';

/** Kernels number their pixels with 32-bit integers. Only `render` streams, and goes beyond. */
export const MOST_PIXELS = 2 ** 30;

function extentOf(value: Value): Pair {
  const [re, im] = complexOf('extent', value);
  return re > 0 && im >= 0
    ? [re, im || re]
    : refuse('extent', value, 'a size above 0, such as 0.01 or 4+3i');
}

function asBounds(view: View): Extract<Window, { re: Pair }> {
  if (!('center' in view)) return view;
  const [re, im] = [0, 1].map((k): Pair => [
    view.center[k] - view.extent[k] / 2,
    view.center[k] + view.extent[k] / 2,
  ]);
  return { re, im, halfOpen: false };
}

function asCentred(view: View): Extract<Window, { center: Pair }> {
  if ('center' in view) return view;
  const { re, im } = view;
  return {
    center: [(re[0] + re[1]) / 2, (im[0] + im[1]) / 2],
    extent: [re[1] - re[0], im[1] - im[0]],
  };
}

function windowOf(view: View, { re, im, halfOpen, center, extent }: SceneFields): Window {
  const hasBounds = re !== undefined || im !== undefined;
  if (center !== undefined || extent !== undefined || ('center' in view && !hasBounds)) {
    if (hasBounds)
      throw new InputError(
        'Give the view either by --re and --im or by --center and --extent, not both.',
      );
    if (halfOpen)
      throw new InputError(
        '--half-open applies to bounds, and this view has a centre: give --re and --im.',
      );
    const own = asCentred(view);
    return {
      center: center === undefined ? own.center : complexOf('center', center),
      extent: extent === undefined ? own.extent : extentOf(extent),
    };
  }
  const own = asBounds(view);
  return {
    re: re === undefined ? own.re : boundsOf('re', re),
    im: im === undefined ? own.im : boundsOf('im', im),
    halfOpen: halfOpen ?? own.halfOpen,
  };
}

/** Beyond ½ + √(¼ + |c|) every orbit grows, so the whole Julia set lies within that. */
function aroundJuliaSet(scene: Scene, julia: Value): Scene {
  const reach =
    Math.ceil(10.5 * (0.5 + Math.sqrt(0.25 + Math.hypot(...complexOf('julia', julia))))) / 10;
  const both: Pair = [-reach, reach];
  return {
    ...scene,
    name: 'Julia set',
    maxIterations: 256,
    view: { re: both, im: both, halfOpen: false, radius: 2 },
  };
}

function withView(scene: Scene, fields: SceneFields): Scene {
  const { radius, julia } = fields;
  const c = julia === undefined ? scene.view.julia : complexOf('julia', julia);
  const view = {
    ...windowOf(scene.view, fields),
    radius:
      radius === undefined
        ? scene.view.radius
        : numberIn('radius', radius, LEAST_RADIUS, MOST_RADIUS),
    ...(c && { julia: c }),
  };
  const isAltered =
    SCENES.some(({ name }) => name === scene.name) && viewKey(view) !== viewKey(scene.view);
  return { ...scene, view, name: isAltered ? `${scene.name} (altered)` : scene.name };
}

/** The scenes that these fields name, with their views overridden. */
function scenesNamed(fields: SceneFields, known: readonly Scene[]): Scene[] {
  const [usual] = SCENES;
  if (fields.scene === undefined)
    return [
      withView(fields.julia === undefined ? usual : aroundJuliaSet(usual, fields.julia), fields),
    ];
  const names = known.map(({ name }) => name);
  // A user's scene may have a comma in its name.
  const wanted =
    typeof fields.scene === 'string' && names.includes(fields.scene)
      ? [fields.scene]
      : listOf('scene', fields.scene);
  return wanted.map((name) =>
    withView(known[names.indexOf(choiceOf('scene', name, names))], fields),
  );
}

/** The scene at each size and iteration limit, the smallest first. */
function sweepOf(scene: Scene, { sizes, iterations }: SceneFields): Scene[] {
  const sized =
    sizes === undefined
      ? [scene]
      : numberListOf('size', sizes).map((size) => {
          const { width, height } = sizeOf(size);
          const picture =
            height === undefined ? atWidth(scene, width) : { ...scene, width, height };
          return picture.height <= LONGEST_SIDE
            ? picture
            : refuse('size', size, `a width at which the height is at most ${LONGEST_SIDE}`);
        });
  const limits =
    iterations === undefined
      ? [scene.maxIterations]
      : numberListOf('iterations', iterations).map((n) =>
          wholeIn('iterations', n, 1, MOST_ITERATIONS),
        );
  sized.sort((a, b) => a.width * a.height - b.width * b.height);
  return limits
    .sort((a, b) => a - b)
    .flatMap((maxIterations) => sized.map((picture) => ({ ...picture, maxIterations })));
}

/** Each scene at each size and iteration limit. */
export function picturesOf(scenes: readonly Scene[], fields: SceneFields): Scene[] {
  const lengthOf = (flag: string, value?: Value): number =>
    value === undefined ? 1 : listOf(flag, value).length;
  checkCaseCount(
    scenes.length * lengthOf('size', fields.sizes) * lengthOf('iterations', fields.iterations),
  );
  return scenes.flatMap((scene) => sweepOf(scene, fields));
}

/** The user's own scenes, then the built-in ones. */
export function knownScenes({ scenes = {} }: Study): Scene[] {
  const own = Object.entries(scenes).map(([name, fields]) => {
    if (SCENES.some((scene) => scene.name === name))
      throw new InputError(`A built-in scene is called "${name}": give yours another name.`);
    try {
      const [scene, another] = picturesOf(scenesNamed(fields, SCENES), fields);
      if (another)
        throw new InputError('a scene has one size and one iteration limit; put lists outside it.');
      return { ...scene, name };
    } catch (error) {
      throw new InputError(`In the scene ${JSON.stringify(name)}: ${(error as Error).message}`);
    }
  });
  return [...own, ...SCENES];
}

/** Each at its own size. A study that has scenes of its own, and picks none, means them all. */
export function scenesOf(study: Study): Scene[] {
  const own = Object.keys(study.scenes ?? {});
  return scenesNamed(
    { ...study, scene: study.scene ?? (own.length > 0 ? own : undefined) },
    knownScenes(study),
  );
}

export function checkPicture(picture: Scene, precision: Precision, mostPixels = MOST_PIXELS): void {
  if (picture.width * picture.height > mostPixels) {
    refuse(
      'size',
      `${picture.width}x${picture.height}`,
      `a size of at most ${mostPixels} pixels (32768x32768); only "render" goes beyond`,
    );
  }
  const problem = whyOutOfRange(gridOf(picture, precision));
  if (problem) throw new InputError(`Cannot compute this: ${problem}.`);
}

/** For the commands that work on one picture. */
export function onePicture(
  study: Study,
  mostPixels = MOST_PIXELS,
): { picture: Scene; precision: Precision } {
  const pictures = picturesOf(scenesOf(study), study);
  const precisions = PRECISION.askedIn(study) ?? ['f64'];
  if (pictures.length > 1 || precisions.length > 1) {
    throw new InputError(
      'This works on one picture: give one scene, size, iteration limit and precision, not a list.',
    );
  }
  checkPicture(pictures[0], precisions[0], mostPixels);
  return { picture: pictures[0], precision: precisions[0] };
}
