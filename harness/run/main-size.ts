// Every strategy should get a row. Where some are too slow for a scene's own size, its main table
// moves to a size that all can afford.
import { greatest, sum } from 'd3-array';
import { now } from '../../system/clock.js';
import { type PlannedCase, whyNotTried } from '../plan/cases.js';
import type { Plan, PlannedPicture } from '../plan/plan.js';
import { type MainWidths, smallerWidths } from '../plan/sizes.js';
import type { Scene } from '../scenes/scenes.js';
import { ENOUGH_ROUNDS } from '../statistics/estimate.js';
import type { Forecast } from './forecast.js';
import type { Pilot } from './pilot.js';
import { LEAST_ROUNDS } from './schedule.js';

/**
 * The main table's share of the time, when the other sizes of a scaling study need time too. With only
 * built-in strategies the share is above 1. We then prefer fewer rounds to a smaller picture, so that their
 * table has the same size on most machines.
 */
const SHARE = { withFiles: 0.85, ladder: 1.25 };
/** A move must save this much. Where the time goes on starting processes, a smaller size saves little. */
const WORTHWHILE = 1.5;

/** The pictures that lead a series, with only the cases that can be tried. */
export function leadsAmong(pictures: readonly PlannedPicture[], plan: Plan): PlannedPicture[] {
  return pictures
    .filter(({ isMain }) => isMain || !plan.sharesProcesses)
    .map((lead) => ({ ...lead, cases: lead.cases.filter((planned) => !whyNotTried(planned)) }));
}

const casesOf = (leads: readonly PlannedPicture[]): PlannedCase[] =>
  leads.flatMap(({ cases }) => cases);

/** Shrinks the costliest scene, one size at a time, until all fit or no move is worth making. */
function widthsThatFit(plan: Plan, forecast: Forecast): MainWidths {
  const moved = new Map<string, number>();
  const leadsOf = ({ name }: Scene, width = moved.get(name)): PlannedPicture[] =>
    leadsAmong(plan.picturesWith(new Map(width ? [[name, width]] : [])), plan).filter(
      ({ picture }) => picture.name === name,
    );
  const msOf = (scene: Scene, width?: number): number =>
    sum(leadsOf(scene, width), (lead) =>
      forecast.msFor(lead, lead.isMain ? ENOUGH_ROUNDS : LEAST_ROUNDS),
    );
  const nextWidth = (scene: Scene): number | undefined => {
    // A kernel whose size is fixed in its code would lose its row by a move.
    const widths = smallerWidths(scene).filter(
      (width) =>
        width < (moved.get(scene.name) ?? scene.width) &&
        casesOf(leadsOf(scene, width)).length >= casesOf(leadsOf(scene)).length,
    );
    const saves = widths.length > 0 && msOf(scene) > WORTHWHILE * msOf(scene, widths.at(-1));
    return saves ? widths[0] : undefined;
  };

  const share = plan.strategies.some(({ source }) => source.kind !== 'built-in')
    ? SHARE.withFiles
    : SHARE.ladder;
  const roomMs = (plan.pace.endsAt - now()) * (plan.sharesProcesses ? share : 1);
  while (sum(plan.scenes, (scene) => msOf(scene)) > roomMs) {
    const costliest = greatest(plan.scenes.filter(nextWidth), (scene) => msOf(scene));
    if (!costliest) break;
    moved.set(costliest.name, nextWidth(costliest)!);
  }
  return moved;
}

export async function chooseMainWidths(
  plan: Plan,
  forecast: Forecast,
  pilot: Pilot,
): Promise<MainWidths> {
  if (!plan.mayGiveUp || plan.pace.isQuick || widthsThatFit(plan, forecast).size === 0)
    return new Map();
  await pilot.lookCloserAtSlowest(casesOf(leadsAmong(plan.pictures, plan)));
  return widthsThatFit(plan, forecast);
}
