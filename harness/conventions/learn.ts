// Learns a kernel's model from a few small probes of one size. Every pixel of the probes must then be
// right under it, as must every pixel that is timed later.
import { least, median } from 'd3-array';
import { isOneSided, shortLimitOf } from '../check/comparison.js';
import type { Drawing } from '../check/drawing.js';
import { bracketTests, tallyOf } from '../check/fit-counting.js';
import { type Geometry, type Model, modelGrid, radiusOf } from '../check/model.js';
import { stepsOn } from '../check/quick-steps.js';
import { UNIT } from '../check/rounding.js';
import { agreement } from './fit-geometry.js';
import {
  bestOf,
  compared,
  fitModel,
  holdsOn,
  misfitsUnder,
  variationsOf,
  withEachStepping,
} from './fit-model.js';
import { geometriesFor, radiiOf } from './geometries.js';
import * as views from './probes.js';
import type { Prober, Subject } from './subject.js';
import { hasPalette } from '../check/counting.js';

/** A limit in the code is looked for up to here. */
const HIGHEST_LIMIT = 2 ** 20;
/**
 * One probe uses the user's iteration limit, to reveal counts that overflow their type. Its limit is capped
 * at this value, because a higher one would be slow.
 */
const HIGHEST_PROBED = 1100;
/** Below this agreement, a picture is nothing like the set. */
export const LIKE_THE_SET = 0.4;
/** What one rounding may change in the usual kinds of fixed point. */
const COARSE_UNITS = [UNIT.f32, 2 ** -20, 2 ** -16];

export interface Lesson {
  /** The one that fits best, whether or not it holds. */
  readonly model: Model;
  /** The first shows the whole set. */
  readonly probes: readonly Drawing[];
  readonly isLikeTheSet: boolean;
  readonly holds: boolean;
}

class Learner {
  readonly #probes: Drawing[] = [];
  #large?: Drawing;

  constructor(
    private readonly subject: Subject,
    private readonly probe: Prober,
    private readonly sides: views.Sides,
  ) {}

  async #add(view: views.ProbeView, sides = this.sides, isJulia?: boolean): Promise<Drawing> {
    this.#probes.push(await this.probe(view, sides, isJulia));
    return this.#probes.at(-1)!;
  }

  async #addLarge(): Promise<Drawing> {
    const side = this.sides[0] * Math.ceil(views.SIDES.large[0] / this.sides[0]);
    return (this.#large ??= await this.#add(views.WHOLE_SET, [side, side]));
  }

  /** Whether it can be shown any part of the Mandelbrot set. */
  #canLookAnywhere({ julia }: Geometry): boolean {
    return this.subject.reach.view && !julia && this.subject.reach.sets !== 'julia';
  }

  /** About the limit that is in its code. Each probe narrows that down, where we can choose its view. */
  async #roughLimit(geometry: Geometry): Promise<number> {
    let longest = 4096;
    const bracketNow = (): ReturnType<typeof bracketTests> =>
      bracketTests(tallyOf(this.#probes, geometry, longest), longest);
    let bracket = bracketNow();
    for (
      let tries = 0;
      this.#canLookAnywhere(geometry) && tries < 10 && bracket.atMost - bracket.above > 1;
      tries++
    ) {
      const most = Math.min(bracket.atMost, 8 * bracket.above + 8);
      await this.#add(views.nearTheCusp(bracket.above, most));
      const before = bracket;
      if (most > longest / 16) longest = Math.min(HIGHEST_LIMIT, 16 * most);
      bracket = bracketNow();
      if (bracket.above === before.above && bracket.atMost === before.atMost) break;
    }
    return bracket.atMost;
  }

  /**
   * Finds the kernel's precision, on a view so deep that f32 and f64 give different pictures. We report f32
   * only if it matches the kernel's values there.
   */
  async #withPrecision(model: Model): Promise<Model> {
    const deep = views.TOO_DEEP_FOR_F32;
    // In-or-out output shows something only if the limit falls among the orbits' lengths.
    const middle = median(
      stepsOn(modelGrid(views.gridOfProbe(deep, this.sides), model, deep.limit)),
    )!;
    const isInOrOut = model.counting.shade.kind === 'in-or-out';
    const isTelling = this.#canLookAnywhere(model) && !(isInOrOut && model.limit);
    const probe = isTelling
      ? await this.probe(isInOrOut ? { ...deep, limit: Math.round(middle) } : deep, this.sides)
      : await this.#addLarge();
    // Where no probe can tell, a kernel that seems to be in f64 is still allowed the roundings of f32.
    const unit = isTelling ? undefined : UNIT.f32;
    const settled = isTelling
      ? model
      : bestOf(
          variationsOf(model, radiiOf(this.subject)),
          this.#probes.filter((one) => one !== probe),
        );
    if (holdsOn(settled, [probe])) return { ...settled, unit };

    // On a deep smooth picture, the allowance for f32 rounding would excuse most pixels. So there we choose
    // the precision whose steps best predict the values, instead of counting the pixels that do not fit.
    const offUnder = (one: Model): number =>
      model.counting.shade.kind === 'smooth'
        ? 1 - agreement(probe, one)
        : misfitsUnder(one, [probe]);
    const [inF64, inF32] = (['f64', 'f32'] as const).map((precision) =>
      least(withEachStepping({ ...settled, precision }, isTelling), offUnder)!,
    );
    if (holdsOn(inF64, [probe])) return { ...inF64, unit };
    if (offUnder(inF32) < offUnder(inF64) * (model.counting.shade.kind === 'smooth' ? 0.9 : 0.6))
      return inF32;
    if (isOneSided(compared(probe, settled))) return settled;
    const coarse = COARSE_UNITS.map((own) => ({ ...settled, unit: own, hasFewerDigits: true }));
    return coarse.find((one) => holdsOn(one, this.#probes)) ?? settled;
  }

  async #withTest(model: Model): Promise<Model> {
    if (hasPalette(model.counting)) return model;
    const radius = Math.min(radiusOf(model, this.#probes[0].sent), 2 ** 20);
    const view = views.onTheRadius(radius, !!model.axes?.im.isRising);
    const probe = this.subject.reach.view
      ? await this.probe(view, this.sides)
      : this.#probes.at(-1)!;
    return bestOf([model, { ...model, isInclusive: true }], [probe]);
  }

  async learn(): Promise<Lesson> {
    const { reach, numbers, asked } = this.subject;
    const first = await this.#add(views.WHOLE_SET);
    const geometries = geometriesFor(first, this.subject);
    const isLikeTheSet = agreement(first, geometries[0]) > LIKE_THE_SET;
    // Whole programs get a limit of 20 here, because a palette made for usual limits may fail at LOW_LIMIT's.
    if ((reach.limit || reach.view) && !reach.isWholeProgram) await this.#add(views.LOW_LIMIT);
    else if (reach.limit) await this.#add({ ...views.LOW_LIMIT, limit: 20 });
    if (reach.limit && asked.limit > views.WHOLE_SET.limit)
      await this.#add({ ...views.WHOLE_SET, limit: Math.min(asked.limit, HIGHEST_PROBED) });
    if (reach.sets === 'both') await this.#add(views.WHOLE_SET, this.sides, true);
    // With a fixed view we cannot zoom in on long orbits. A larger probe has more pixels, and so includes some.
    if (!reach.view && !reach.limit && isLikeTheSet) await this.#addLarge();
    const radius = radiusOf(geometries[0], first.sent);
    if (reach.view && isLikeTheSet && radius < 100)
      await this.#add(views.beyond(radius), this.sides, reach.sets !== 'mandelbrot');

    const roughLimit = reach.limit
      ? undefined
      : isLikeTheSet
        ? await this.#roughLimit(geometries[0])
        : 100;
    const clues = { numbers, radii: radiiOf(this.subject), roughLimit };
    let model = fitModel(this.#probes, isLikeTheSet ? geometries : geometries.slice(0, 3), clues);
    if (isLikeTheSet && !reach.view && model.limit && !numbers.includes(model.limit)) {
      const { above } = bracketTests(
        tallyOf(this.#probes, model, model.limit + 32),
        model.limit + 32,
      );
      model = { ...model, provedLimit: above };
    }
    if (isLikeTheSet) model = await this.#withTest(await this.#withPrecision(model));
    const shown = this.#probes.map((probe) => shortLimitOf(compared(probe, model))).find(Boolean);
    if (shown && reach.limit) model = { ...model, shownLimit: shown };
    return {
      model,
      probes: this.#probes,
      isLikeTheSet,
      holds: isLikeTheSet && holdsOn(model, this.#probes),
    };
  }
}

export function learn(subject: Subject, probe: Prober, sides: views.Sides): Promise<Lesson> {
  return new Learner(subject, probe, sides).learn();
}
