// What the probes need to know about a kernel: which settings its arguments accept, and how to make it draw.
import type { Precision } from '../../strategies/contract.js';
import { setsOf, shapeOf, takes, takesPoints, VIEW_WORDS } from '../../strategies/loaders/call.js';
import type { Arrays, Pixels, SentGrid } from '../../strategies/loaders/pixels.js';
import type { Drawing } from '../check/drawing.js';
import type { Bounds } from '../check/model.js';
import { gridOfProbe, JULIA_CONSTANT, type ProbeView, type Sides } from './probes.js';
import type { Source } from '../../strategies/load.js';
import { type Command, names } from '../../strategies/programs/command.js';

/** What its arguments let us choose. */
export interface Reach {
  /** It is given its points, and so has no axes of its own. */
  readonly points: boolean;
  readonly view: boolean;
  readonly limit: boolean;
  readonly radius: boolean;
  readonly sets: 'mandelbrot' | 'julia' | 'both';
  /** It takes one size for both sides. */
  readonly isSquare: boolean;
  /** It lays out the picture itself, where a kernel of one point leaves that to our loop. */
  readonly laysOut: boolean;
  /** It takes a centre and an extent, from which it may make one step for both axes. */
  readonly hasExtent?: boolean;
  readonly isWholeProgram?: boolean;
  readonly hasOneSize?: boolean;
}

function reachOfProgram(command: Command): Reach {
  return {
    points: false,
    view: names(command, 're_min'),
    limit: names(command, 'iterations'),
    radius: names(command, 'radius'),
    sets: names(command, 'julia_re') ? 'julia' : 'mandelbrot',
    isSquare: names(command, 'size'),
    laysOut: true,
    isWholeProgram: true,
    hasOneSize: !names(command, 'size', 'width', 'height'),
  };
}

/** Nothing, for a kernel that is written to our contract, and can be told everything. */
export function reachOf(source: Source): Reach | undefined {
  if (source.kind === 'program') return reachOfProgram(source.command);
  if (source.kind !== 'function') return undefined;
  const { call } = source;
  return {
    points: takesPoints(call),
    view: takesPoints(call) || takes(call, ...VIEW_WORDS),
    limit: takes(call, 'iterations'),
    radius: takes(call, 'radius'),
    sets: setsOf(call),
    isSquare: takes(call, 'size'),
    hasExtent: takes(call, 'extent'),
    laysOut: shapeOf(call) !== 'point',
  };
}

export interface Subject {
  readonly reach: Reach;
  /** We chose how to call it, so a picture that is nothing like the set may be our own fault. */
  readonly isOurCall?: boolean;
  /** The numbers that are written in its file. Its radius, limit or Julia constant may be among them. */
  readonly numbers: readonly number[];
  /** Of a whole program: the same with their signs, in the order written. A view may be among them. */
  readonly signed?: readonly number[];
  /** What the user asked for. The view may be the kernel's own. */
  readonly asked: {
    readonly view?: Bounds;
    readonly sides: Sides;
    readonly limit: number;
    readonly precision: Precision;
  };
  /** One call. It throws the kernel's fault. */
  readonly draw: (sent: SentGrid) => Promise<Pixels>;
}

/** One row and one column in every so many. */
function thinned({ values, channels, sides }: Pixels, every: number): Pixels {
  const [width, height] = sides!.map((side) => Math.ceil(side / every));
  const kept = new Float64Array(width * height * channels).map((_, k) => {
    const p = Math.floor(k / channels);
    return values[
      every * (Math.floor(p / width) * sides![0] + (p % width)) * channels + (k % channels)
    ];
  });
  return { values: kept, channels };
}

export type Prober = (view: ProbeView, sides: Sides, isJulia?: boolean) => Promise<Drawing>;

export function proberOf({ reach, asked, draw }: Subject, arrays?: Arrays): Prober {
  return async (view, [width, height], isJulia = reach.sets === 'julia') => {
    const sent = {
      ...gridOfProbe(view, [width, reach.isSquare ? width : height]),
      precision: asked.precision,
      ...(isJulia && { julia: JULIA_CONSTANT }),
      ...(arrays && { arrays }),
      isProbe: true,
    };
    const pixels = await draw(sent);
    if (!reach.hasOneSize || !pixels.sides) return { sent, pixels };
    const every = Math.ceil(
      Math.sqrt((pixels.sides[0] * pixels.sides[1]) / (1.5 * width * height)),
    );
    return {
      sent: { ...sent, ...gridOfProbe(view, pixels.sides), precision: asked.precision, every },
      pixels: thinned(pixels, every),
    };
  };
}
