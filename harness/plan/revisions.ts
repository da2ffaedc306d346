// What --against names: single revisions, and the commits of a range that changed a strategy's code.
import { basename, dirname, relative } from 'node:path';
import { withImports } from '../../strategies/loaders/index.js';
import { InputError } from '../../system/errors.js';
import {
  commitOf,
  commitsBetween,
  differsFrom,
  repositoryOf,
  subjectOf,
} from '../../system/git.js';
import type { StrategyRecord } from '../results/schema.js';
import { refuse } from '../settings/values.js';
import type { PlannedStrategy } from './planned-strategy.js';
import { uniqueBy } from '../../system/lists.js';
import { importsIn } from '../../strategies/loaders/c/names.js';
import { filesOf } from '../../strategies/loaders/text.js';

const MOST_COMMITS = 30;
const SHORT_ID = 7;

export interface Revision {
  readonly repository: string;
  readonly id: string;
  /** As it was typed, or else the start of its id. */
  readonly name: string;
  /** Of one in a range. */
  readonly commit?: StrategyRecord['commit'];
}

export interface History {
  readonly revisions: readonly Revision[];
  /** A range ends at its last commit, unless that is HEAD and the code has changed since. */
  readonly hasWorkTree: boolean;
}

/** A program that --setup builds may come from any file of its folder. */
async function codeOf({ source, sources = [] }: PlannedStrategy, file: string): Promise<string[]> {
  if (source.kind === 'program')
    return sources.includes(file)
      ? (await Promise.all(sources.map(withImports))).flat().concat(headersOf(sources))
      : [dirname(file)];
  const linked =
    source.kind === 'function' ? (source.call.signature.linked ?? []).map((one) => one.file) : [];
  return (await Promise.all([file, ...linked].map(withImports))).flat();
}

const headersOf = (sources: readonly string[]): string[] =>
  sources.flatMap((one) => filesOf(one, importsIn));

export async function historyOf(
  now: PlannedStrategy,
  file: string,
  asked: readonly string[],
): Promise<History> {
  const repository = repositoryOf(file);
  if (!repository)
    throw new InputError(
      `--against needs ${basename(file)} to be in a git repository, and it is in none.`,
    );
  const idOf = (name: string): string =>
    commitOf(repository, name) ??
    refuse('against', name, `a revision that git knows in ${repository}, such as HEAD or main`);
  const paths = (await codeOf(now, file))
    .map((path) => relative(repository, path) || '.')
    .filter((path) => !path.startsWith('..'));
  let hasWorkTree = false;
  const revisions = asked.flatMap((text): Revision[] => {
    if (text.includes('...'))
      refuse('against', text, 'a range with two dots, such as HEAD~4..HEAD');
    if (!text.includes('..')) {
      hasWorkTree = true;
      return [{ repository, id: idOf(text), name: text }];
    }
    const [from, to] = text.split('..').map((end) => idOf(end || 'HEAD'));
    const ids = [from, ...commitsBetween(repository, from, to, paths)];
    const isUnfinished = to === idOf('HEAD') && differsFrom(repository, to, paths);
    hasWorkTree ||= isUnfinished;
    if (ids.length > MOST_COMMITS)
      refuse(
        'against',
        text,
        `a range in which at most ${MOST_COMMITS} commits changed ${basename(file)}, and not ${ids.length}`,
      );
    if (ids.length === 1 && !isUnfinished)
      throw new InputError(
        `No commit in ${text} changed ${basename(file)}: give the older revision first, as in HEAD~4..HEAD.`,
      );
    return ids.map((id, k) => ({
      repository,
      id,
      name: id.slice(0, SHORT_ID),
      commit: { id, subject: subjectOf(repository, id), ...(k > 0 && { isBetween: true }) },
    }));
  });
  return {
    revisions: uniqueBy(revisions, ({ name }) => name),
    hasWorkTree,
  };
}
