// Whether the rows are right: the one line that every report opens with, and what stands behind it.
import { isFault, isTimed } from '../../harness/results/cases.js';
import type { Case, Results } from '../../harness/results/schema.js';
import { groupsOf } from '../../system/lists.js';
import { named } from './marks.js';
import { listed, RULES } from './names.js';
import { counted } from './numbers.js';
import { distinctFaults, faultHeading } from './warnings.js';

/** The worst first. A strategy goes by the first that any of its cases has. */
const OUTCOMES: [Case['status'], one: string, several: string][] = [
  ['wrong', 'is wrong', 'are wrong'],
  ['failed', 'failed', 'failed'],
  ['unchecked', 'was not checked', 'were not checked'],
  ['ok', 'is right', 'are right'],
  ['timed-out', 'timed out', 'timed out'],
  ['skipped', 'was skipped', 'were skipped'],
];

/** `all` has the cases that --only leaves out too, since a fault there must not be hidden. */
export function verdictOf(cases: readonly Case[], all = cases): string {
  const strategies = groupsOf(cases, (c) => c.strategy).map((own) => ({
    name: own[0].strategy,
    outcome: OUTCOMES.find(([status]) => own.some((c) => c.status === status))!,
  }));
  if (strategies.length === 0) return 'Nothing was checked.';
  const right = strategies.filter(({ outcome: [status] }) => status === 'ok');
  const others = OUTCOMES.filter(([status]) => status !== 'ok').flatMap((outcome) => {
    const names = strategies
      .filter((one) => one.outcome === outcome)
      .map(({ name }) => named(name));
    return names.length > 0 ? [`${listed(names, 4)} ${outcome[names.length > 1 ? 2 : 1]}.`] : [];
  });
  const isRounded = cases.some((c) => isTimed(c) && c.differingPixels > 0);
  const subject =
    strategies.length === 1
      ? `${named(strategies[0].name)} is`
      : strategies.length === 2
        ? 'Both strategies are'
        : `All ${strategies.length} strategies are`;
  const summary =
    others.length === 0
      ? [
          `${subject} right: every pixel was checked${isRounded ? ', and some differ by rounding' : ''}.`,
        ]
      : strategies.length === 1
        ? []
        : [
            `${right.length} of ${strategies.length} strategies ${right.length === 1 ? 'is' : 'are'} right.`,
          ];
  const hidden = groupsOf(
    all.filter((c) => isFault(c) && !cases.includes(c)),
    (c) => c.strategy,
  ).length;
  return [
    ...summary,
    ...others,
    ...(hidden > 0
      ? [`Not shown: ${counted(hidden, 'strategy', 'strategies')} with a fault.`]
      : []),
  ].join(' ');
}

/** How the right rows were checked. */
export function checksOf({ cases }: Results): string[] {
  const byRule = groupsOf(
    cases.filter(isTimed).filter((c) => c.status === 'ok'),
    (c) => c.checkedBy ?? 'count',
  );
  return [
    'Each picture was held against a plain reference loop, on every pixel and at the size at which it was timed. That was done on the first call of a round, and again on the last. A wrong picture gets no time.',
    ...byRule.map(
      (same) =>
        `Checked ${RULES[same[0].checkedBy ?? 'count']}: ${listed([...new Set(same.map((c) => named(c.strategy)))], 16)}.`,
    ),
  ];
}

/** One paragraph for each kind of fault. */
export function faultsOf({ cases }: Results): string[] {
  return distinctFaults(cases).map(
    (c) =>
      `${faultHeading(c).replace(c.strategy, () => named(c.strategy))}: ${c.reason.replace(/\.$/, '')}.`,
  );
}
