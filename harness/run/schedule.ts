// Who takes a turn when. Cases take turns in rounds, in a fresh order each time, so that whatever
// the machine does over time it does to all of them alike. Only one strategy is loaded at a time.
import { shuffle } from 'simple-statistics';

export const MOST_ROUNDS = 40;

export interface Contestant {
  /** Plays one round. Returns about how long another would take, or nothing if the case is over. */
  takeTurn(): Promise<number | undefined>;
}

export interface Rules {
  /** For each contestant. */
  readonly budgetMs: number;
  readonly leastRounds: number;
  /** Overrides the budget. */
  readonly rounds?: number;
  readonly random: () => number;
}

export interface Observer<C> {
  roundBegins(): void;
  turnBegins(contestant: C, msLeft: number): void;
  finished(contestant: C): Promise<void>;
}

/** Numbers in [0, 1) from a 32-bit seed: a Weyl sequence through MurmurHash3's finaliser. */
export function seededRandom(seed: number): () => number {
  return () => {
    let bits = (seed = (seed + 0x9e3779b9) | 0);
    bits = Math.imul(bits ^ (bits >>> 16), 0x85ebca6b);
    bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
    return ((bits ^ (bits >>> 16)) >>> 0) / 2 ** 32;
  };
}

/** Two rounds are the fewest that give an interval, and all that a very slow case gets. */
export function roundsFor(costMs: number, { budgetMs, leastRounds, rounds }: Rules): number {
  const least = costMs > budgetMs ? 2 : leastRounds;
  return rounds ?? Math.max(least, Math.min(MOST_ROUNDS, Math.floor(budgetMs / costMs)));
}

export async function takeTurns<C extends Contestant>(
  contestants: readonly C[],
  rules: Rules,
  observer: Observer<C>,
): Promise<void> {
  const playing = contestants.map((contestant) => ({
    contestant,
    played: 0,
    planned: 1,
    costMs: rules.budgetMs,
  }));
  // The first two rounds are everyone's, and tell what a round costs: the first may have compiled.
  for (let round = 0, rounds = 2; round < rounds; round++) {
    // A case with fewer rounds than the others has them spread over the same span of time.
    const isDue = ({ played, planned }: (typeof playing)[number]): boolean =>
      played < planned && (round < 2 || (played - 1) * (rounds - 2) <= (round - 1) * (planned - 2));
    const due = playing.filter(isDue);
    if (due.length > 0) observer.roundBegins();
    for (const player of shuffle(due, rules.random)) {
      const msLeft = playing.reduce(
        (sum, { played, planned, costMs }) => sum + (planned - played) * costMs,
        0,
      );
      observer.turnBegins(player.contestant, msLeft);
      const costMs = await player.contestant.takeTurn();
      player.played++;
      if (costMs === undefined) player.planned = player.played;
      else if (round < 2) Object.assign(player, { costMs, planned: roundsFor(costMs, rules) });
      if (player.played === player.planned) await observer.finished(player.contestant);
    }
    rounds = Math.max(rounds, ...(round === 1 ? playing.map(({ planned }) => planned) : []));
  }
}
