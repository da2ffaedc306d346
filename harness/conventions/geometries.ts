// The geometries that a kernel may have, by what it can be told, and the likeliest of them.
import { cross, least } from 'd3-array';
import type { Drawing } from '../check/drawing.js';
import type { Geometry } from '../check/model.js';
import { radiiFrom } from '../check/quick-steps.js';
import { agreement, fitGeometry, LAYOUTS } from './fit-geometry.js';
import { viewsFor } from './fit-view.js';
import type { Subject } from './subject.js';

export function radiiOf({ reach, numbers }: Subject): readonly Geometry['radius'][] {
  return reach.radius ? ['given', 'squared'] : radiiFrom(numbers);
}

/** It may draw a Julia set, whose constant is then two of the file's numbers. */
function juliaIn(
  probe: Drawing,
  laidOut: readonly Geometry[],
  numbers: readonly number[],
): Geometry['julia'] {
  const parts = [
    0,
    ...numbers
      .filter((n) => n > 0 && n <= 2)
      .slice(0, 12)
      .flatMap((n) => [n, -n]),
  ];
  const usual = laidOut.filter(
    ({ axes }) =>
      !axes ||
      (axes.re.isRising &&
        !axes.swapsSides &&
        [axes.re, axes.im].every(({ placement }) => placement === 'half-open')),
  );
  const julias = cross(parts, parts).flatMap((julia) =>
    usual.map((geometry) => ({ ...geometry, julia })),
  );
  return least(julias, (geometry) => -agreement(probe, geometry))!.julia;
}

export function geometriesFor(probe: Drawing, subject: Subject): Geometry[] {
  const { reach, numbers, asked } = subject;
  const radii = radiiOf(subject);
  if (!reach.view)
    return fitGeometry(probe, viewsFor(probe, radii, numbers, asked.view, subject.signed), radii);
  const plain: Geometry = { precision: 'f64', radius: radii[0] };
  // On a square, a kernel that swaps its sides cannot be told from one that does not.
  const isSquare = probe.sent.re.length === probe.sent.im.length;
  const layouts = reach.points
    ? [{}, ...(reach.laysOut ? [{ isTransposed: true }] : [])]
    : LAYOUTS.filter(({ axes }) => !(isSquare && axes.swapsSides));
  const widened = reach.hasExtent
    ? LAYOUTS.filter(({ axes }) => !axes.swapsSides).map((one) => ({
        ...one,
        axes: { ...one.axes, hasOneStep: true },
      }))
    : [];
  const laidOut = [...layouts, ...widened].map((layout) => ({ ...plain, ...layout }));
  const fitted = fitGeometry(probe, laidOut, radii);
  const score = agreement(probe, fitted[0]);
  if (score > 0.6 || reach.sets !== 'mandelbrot') return fitted;
  const julia = juliaIn(probe, laidOut, numbers);
  const asJulia = fitGeometry(
    probe,
    laidOut.map((geometry) => ({ ...geometry, julia })),
    radii,
  );
  return agreement(probe, asJulia[0]) > Math.max(0.6, score + 0.2) ? asJulia : fitted;
}
