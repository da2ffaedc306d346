// A run, from its plan to its results. Read it from the top:
//
//   run         takes the pictures one by one, and shares out the time among them
//   runPicture  takes rounds, until the speed-ups are known well enough or the time is spent
//   runRound    starts a fresh process for each case, and has them take turns
import { sum } from 'd3-array';
import { usableCores } from '../../system/cores.js';
import { inParallel } from '../../system/lists.js';
import { currentCore } from '../../system/pinning.js';
import { availableMemory } from '../../system/usage.js';
import { bytesNeeded, whyNotTried } from '../plan/cases.js';
import { type Claim, type Pace, timeFor } from '../plan/pace.js';
import type { Plan } from '../plan/plan.js';
import type { Identity, Results } from '../results/schema.js';
import { gridOf, isTooDeep } from '../scenes/axes.js';
import { ENOUGH_ROUNDS } from '../statistics/estimate.js';
import { CaseRound, disturbedPassesOf } from './case-round.js';
import { Forecast } from './forecast.js';
import type { Measurements } from './measurements.js';
import { PictureState } from './picture-state.js';
import { Recorder } from './recorder.js';
import * as schedule from './schedule.js';
import { Spares } from './spares.js';

/** What a run has to tell while it is under way. */
export type Progress =
  | { readonly kind: 'too-deep'; readonly identity: Identity }
  | { readonly kind: 'skipped'; readonly identity: Identity; readonly reason: string }
  | { readonly kind: 'overrun'; readonly expectedMs: number; readonly durationMs: number }
  | {
      readonly kind: 'round';
      readonly identity: Identity;
      readonly round: number;
      readonly msLeft: number;
    };

/**
 * Fills `results`, and keeps a copy in `folder` if there is one. It throws if it is aborted or
 * cannot save, and `results` then holds what had been measured.
 */
export async function* run(
  plan: Plan,
  results: Results,
  folder?: string,
): AsyncGenerator<Progress> {
  const { pace, context } = plan;
  const recorder = new Recorder(plan, results, folder);
  for (const planned of recorder.picturesLeft().flatMap(({ cases }) => cases)) {
    const { identity } = planned;
    const reason = whyNotTried(planned);
    if (reason) {
      yield { kind: 'skipped', identity, reason };
      recorder.put([{ ...identity, status: 'skipped', reason }]);
    } else if (isTooDeep(gridOf(identity, identity.ranPrecision)))
      yield { kind: 'too-deep', identity };
  }
  recorder.save();
  await recorder.addScenes();

  const pictures = recorder.picturesLeft();
  const forecast = new Forecast();
  if (pace.budgetMs === undefined)
    await forecast.pilot(
      pictures.flatMap(({ cases }) => cases),
      context,
    );
  const claims = (from: number): Claim[] =>
    pictures.slice(from).map((planned) => forecast.claimOf(planned, plan));
  const expectedMs = performance.now() - pace.startedAt + sum(claims(0), (c) => c.leastMs);
  if (pace.budgetMs === undefined && expectedMs > pace.durationMs)
    yield { kind: 'overrun', expectedMs, durationMs: pace.durationMs };

  const spares = plan.keepsProcesses ? new Spares() : undefined;
  const shared = { pace, recorder, forecast, spares, random: schedule.seededRandom(plan.seed) };
  try {
    for (const [k, planned] of pictures.entries()) {
      const state = new PictureState(planned, plan, results, forecast, timeFor(claims(k), pace));
      yield* runPicture(state, shared, () => claims(k + 1));
    }
  } finally {
    await spares?.end();
  }
  recorder.save();
}

/** What all the rounds of a run have in common. */
interface Shared {
  readonly pace: Pace;
  readonly recorder: Recorder;
  readonly forecast: Forecast;
  readonly spares?: Spares;
  readonly random: () => number;
}

async function* runPicture(
  state: PictureState,
  shared: Shared,
  laterClaims: () => Claim[],
): AsyncGenerator<Progress> {
  const { pace, recorder, forecast, spares } = shared;
  let standings = state.standings(state.cases);
  for (let done = 0; ; done++) {
    // The forecast gets better with each round, and later pictures may turn out to need more.
    const mustYield = done >= ENOUGH_ROUNDS && pace.budgetMs === undefined;
    const latest = mustYield ? pace.endsAt - sum(laterClaims(), (c) => c.wantedMs) : Infinity;
    const msLeft = Math.min(state.endsAt, latest) - performance.now();
    const isCheap = state.isMain && standings.some((c) => spares?.has(c.measured.planned));
    const cases = isCheap
      ? standings
      : schedule.casesOfNextRound(standings, (c) => c.partners, done, msLeft, pace);
    if (cases.length === 0) break;
    const { identity } = cases[0].measured.planned;
    yield {
      kind: 'round',
      identity,
      round: done + 1,
      msLeft: Math.max(0, msLeft, pace.endsAt - performance.now()),
    };

    const times = schedule.samplingTimes(cases, done, msLeft, pace);
    const samplingMs = new Map(cases.map(({ measured }, k) => [measured, times[k]]));
    await runRound(samplingMs, state, shared);

    for (const measured of state.timed) forecast.learn(measured.planned, measured);
    standings = state.standings([...samplingMs.keys()]);
    recorder.put(await state.records({ isFinal: false }));
    recorder.saveNowAndThen();
  }
  recorder.put(await state.records({ isFinal: true }));
  recorder.save();
}

async function runRound(
  samplingMs: ReadonlyMap<Measurements, number>,
  state: PictureState,
  { pace, recorder, spares, random }: Shared,
): Promise<void> {
  const id = recorder.nextRound();
  const start = performance.now();
  state.readMachine();
  // The system has just had a busy thread to place, so this is one of its fast cores.
  const core = currentCore();
  const rounds = [...samplingMs.keys()].map((measured) => {
    // A case's first round always has a fresh process, which gives the time of a first call.
    const mayReuse = state.isMain && measured.rounds.length > 0;
    const spare = mayReuse ? spares?.take(measured.planned) : undefined;
    return new CaseRound(measured, state.answers.for(measured.planned), state.context, spare);
  });

  // Where the cases do not fit in memory together, the baseline stays alive beside each group.
  const bytesOf = ({ measured }: CaseRound): number =>
    measured.rounds.at(-1)?.peakBytes ?? bytesNeeded(measured.planned, true);
  const room = availableMemory() / 2;
  const staying = rounds.filter((r) => r.measured === state.baseline && bytesOf(r) < room / 2);
  const others = rounds.filter((r) => !staying.includes(r));
  const groups = schedule.groupsThatFit(others, bytesOf, room - sum(staying, bytesOf));

  let [pass, turnsMs] = [0, 0];
  try {
    for (const [k, group] of (groups.length > 0 ? groups : [[]]).entries()) {
      const alive = [...staying, ...group];
      const [starting, ending] = [k === 0 ? alive : group, k >= groups.length - 1 ? alive : group];
      await prepare(starting, pace.warmUpMs);
      for (const round of starting) round.pinTo(core);

      const turnsStart = performance.now();
      const passes = schedule.passesOf(alive, (r) => samplingMs.get(r.measured)!, random);
      for (const [n, order] of passes.entries()) {
        for (const round of order) {
          const isLast = !passes.slice(n + 1).some((later) => later.includes(round));
          await round.takeTurn(pass, isLast);
        }
        pass++;
      }
      turnsMs += performance.now() - turnsStart;
      state.readMachine();

      const disturbed = disturbedPassesOf(alive);
      for (const round of ending) await round.finish(id, disturbed);
      await Promise.all(ending.map((round) => round.end(state.isMain ? undefined : spares)));
    }
  } finally {
    await Promise.all(rounds.map((round) => round.end()));
  }

  // Cases get ready side by side, so the round's overhead is less than the sum of theirs.
  const share = (performance.now() - start - turnsMs) / sum(rounds, (round) => round.overheadMs);
  for (const { measured, overheadMs } of rounds) measured.startMs = share * overheadMs || 0;
}

/** Up to the first sample. Cases that need one core each get ready side by side, the slowest first. */
async function prepare(rounds: readonly CaseRound[], warmUpMs: number): Promise<void> {
  // Half of a laptop's cores may be second threads of the other half.
  const width = Math.min(usableCores(), Math.max(2, usableCores() >> 1));
  const sorted = rounds.toSorted((a, b) => b.measured.startMs - a.measured.startMs);
  const each = async (step: (round: CaseRound) => Promise<void>): Promise<void> => {
    await inParallel(
      sorted.filter((round) => !round.isThreaded),
      width,
      step,
    );
    await inParallel(
      sorted.filter((round) => round.isThreaded),
      1,
      step,
    );
  };
  await inParallel(sorted, width, (round) => round.open());
  await each((round) => round.firstCall());
  await inParallel(sorted, 1, (round) => round.judgeFirstCall());
  await each((round) => round.warmUp(warmUpMs));
}
