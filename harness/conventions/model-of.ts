// Finds how a kernel must be called, and on which sizes it is right. A kernel that is right on the
// sizes that it was written for must not be refused for a probe of another size.
import { greatest, range } from 'd3-array';
import type { Arrays } from '../../strategies/loaders/pixels.js';
import type { Model } from '../check/model.js';
import { Fault } from '../process/strategy-process.js';
import { holdsOn } from './fit-model.js';
import { learn, type Lesson } from './learn.js';
import { LOW_LIMIT, SIDES, type Sides, WHOLE_SET } from './probes.js';
import { refusalOf } from './refusal.js';
import { type Prober, proberOf, type Subject } from './subject.js';

/** The kernel's own fault, as a value. A call that timed out is not made again. */
async function orFault<T>(work: Promise<T>): Promise<T | Fault> {
  try {
    return await work;
  } catch (error) {
    if (error instanceof Fault && error.status === 'failed') return error;
    throw error;
  }
}

/**
 * Chooses a small probe side that resembles the user's, usually one of its divisors. A kernel that needs a
 * multiple of 8, for example, then most likely works on the probe if it works at the user's size.
 */
function sideLike(side: number): number {
  const divisorsOf = (n: number): number[] => range(1, 129).filter((k) => n % k === 0);
  return side <= 128 && side >= 32
    ? side
    : (greatest(
        divisorsOf(side).filter((k) => k >= 40),
        (k) => divisorsOf(k).length,
      ) ?? 120);
}

function sidesToTry({ reach, asked }: Subject): Sides[] {
  if (reach.hasOneSize) return [SIDES.ownView];
  const own = asked.sides.map(sideLike) as unknown as Sides;
  return reach.view ? [SIDES.oblong, SIDES.square, own] : [SIDES.ownView, [own[0], own[0]]];
}

/**
 * Yields the first way of passing arrays that runs, for each number of channels. We start with a picture that
 * is not square, because on a square too many wrong ways would run. Throws if none runs.
 */
export async function* arraysThatRun(
  subject: Subject,
  ways: readonly Arrays[],
): AsyncGenerator<Arrays> {
  const done = new Set<number>();
  let first: Fault | undefined;
  for (const sides of [SIDES.oblong, ...sidesToTry(subject).slice(-2)]) {
    for (const arrays of ways) {
      if (done.has(arrays.channels)) continue;
      const drawn = await orFault(
        proberOf(subject, arrays)(subject.reach.isWholeProgram ? WHOLE_SET : LOW_LIMIT, sides),
      );
      if (drawn instanceof Fault) {
        first ??= drawn;
        continue;
      }
      const { values, channels } = drawn.pixels;
      // Most kernels also run in a buffer that is too large, or return the same channels whatever we expect.
      // So a way counts as new only if it has a new number of channels and writes to the second half of the
      // buffer.
      const isNew = !done.has(channels) && values.subarray(values.length >> 1).some(Boolean);
      const isFirst = done.size === 0;
      done.add(arrays.channels).add(channels);
      if (isFirst || isNew) yield arrays;
    }
    if (done.size > 0) return;
  }
  throw first!;
}

/**
 * Returns the model under which a probe of this size is also right, if there is one. We also try swapping
 * width and height, because earlier square probes could not reveal such a swap.
 */
async function rightOn(sides: Sides, model: Model, probe: Prober): Promise<Model | undefined> {
  const drawn = await orFault(probe(WHOLE_SET, sides));
  if (drawn instanceof Fault) return undefined;
  const { axes } = model;
  const swapped = axes && { ...model, axes: { ...axes, swapsSides: !axes.swapsSides } };
  return [model, ...(swapped ? [swapped] : [])].find((one) => holdsOn(one, [drawn]));
}

/** With a note of the sizes that it needs, where it is wrong at others. */
async function withNeeds(learnt: Model, { reach }: Subject, probe: Prober): Promise<Model> {
  if (!reach.laysOut || reach.hasOneSize) return learnt;
  const odd = await rightOn(SIDES.odd, learnt, probe);
  if (odd) return odd;
  const oblong = await rightOn(SIDES.oblong, learnt, probe);
  const model = oblong ?? learnt;
  let multiple: number | undefined;
  for (const n of [1, 2, 4, 8, 16, 32]) {
    const side = n * (Math.floor(40 / n) | 1);
    if (await rightOn([side, oblong ? side + 2 * n : side], model, probe)) multiple = n;
    if (multiple) break;
  }
  // A view in the code may follow the picture's proportions, or half of its size. That is no mistake.
  if (model.axes?.bounds && multiple && multiple <= 2)
    return { ...model, axes: { ...model.axes, needsEvenSquare: true } };
  return { ...model, needs: { square: !oblong, multiple: multiple === 1 ? undefined : multiple } };
}

/** Throws a Refusal or the kernel's Fault, if no model makes it right. */
export async function modelOf(subject: Subject, ways: readonly Arrays[]): Promise<Model> {
  let nearest: Lesson | Fault | undefined;
  const isTelling = (one?: Lesson | Fault): boolean =>
    !!one && !(one instanceof Fault) && one.isLikeTheSet;
  for await (const arrays of arraysThatRun(subject, ways)) {
    const probe = proberOf(subject, arrays);
    for (const sides of subject.reach.laysOut ? sidesToTry(subject) : [SIDES.oblong]) {
      const lesson = await orFault(learn(subject, probe, sides));
      if (!(lesson instanceof Fault) && lesson.holds)
        return withNeeds({ ...lesson.model, arrays }, subject, probe);
      if (!nearest || (isTelling(lesson) && !isTelling(nearest))) nearest = lesson;
      // If even a square picture looks nothing like the set, the size is not the cause, so stop trying sizes.
      if (sides[0] === sides[1] && !(lesson instanceof Fault) && !isTelling(nearest)) break;
    }
    if (isTelling(nearest)) break;
  }
  throw nearest instanceof Fault ? nearest : refusalOf(nearest!, subject);
}
