// What a reader must know about a time that is not simply that of the user's whole code.
import { isTimed } from '../../harness/results/cases.js';
import type { Results, StrategyRecord } from '../../harness/results/schema.js';
import { groupsOf } from '../../system/lists.js';
import { listed } from './names.js';
import { whole } from './numbers.js';
import { named } from './marks.js';

const PARALLELISM = { MPI: 'MPI', processes: 'pool of processes', threads: 'threads' };

/** For its row. */
export function remarksOnPart({ partOf, compilesEachCall, setLimit }: StrategyRecord): string[] {
  return [
    ...(partOf
      ? [`inner function only, without the program's ${PARALLELISM[partOf.parallelism]}`]
      : []),
    ...(compilesEachCall ? ['compiles in each call'] : []),
    ...(setLimit
      ? [`we set ${setLimit.name} to ${whole(setLimit.value)}, as main does not run`]
      : []),
  ];
}

export function findingsOnParts({ strategies, cases }: Results): string[] {
  const timed = strategies.filter(({ name }) =>
    cases.some((c) => c.strategy === name && isTimed(c)),
  );
  const parts = groupsOf(
    timed.filter(({ partOf }) => partOf),
    ({ partOf }) => partOf!.flags,
  ).map((same) => {
    const { parallelism, flags } = same[0].partOf!;
    return `Of ${same[0].file}, only ${listed(same.map(({ name }) => named(name)))} is timed and checked, without the program's ${PARALLELISM[parallelism]}. To time the whole, run: bench ${flags}`;
  });
  const compiling = timed
    .filter(({ compilesEachCall }) => compilesEachCall)
    .map(({ name }) => name);
  return compiling.length === 0
    ? parts
    : [
        ...parts,
        `Each call of ${listed(compiling.map(named))} has Numba compile its code, or load it from the cache, again. That is part of the time. To avoid it, compile and start any workers once, outside the function.`,
      ];
}
