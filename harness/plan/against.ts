// --against: each of the user's files also runs as git has it at some revision, from a copy of that
// whole revision, so that whatever it imports is of that revision too.
import { existsSync, mkdtempSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, isAbsolute, join, relative, resolve } from 'node:path';
import { InputError } from '../../system/errors.js';
import { commitOf, copyCommit, linkPackages, repositoryOf } from '../../system/git.js';
import { findProgram, isFile, whyOnlyAStub } from '../../system/programs.js';
import type { Context } from '../process/context.js';
import type { Results } from '../results/schema.js';
import type { Study } from '../settings/catalogue.js';
import { refuse, textOf } from '../settings/values.js';
import { thresholdOf } from '../statistics/compare.js';
import { Fault } from '../process/strategy-process.js';
import { type Copy, setupInCopy, twinOf } from './copy.js';
import { describeAsRun } from './strategies.js';
import type { PlannedStrategy } from './planned-strategy.js';
import type { WholeProgram } from '../../strategies/programs/command.js';
import { folderOf, runSetup } from '../settings/rows.js';

class Copies {
  readonly #copies = new Map<string, Copy>();
  readonly #scratch = realpathSync(mkdtempSync(join(tmpdir(), 'mandelbench-')));

  constructor(
    private readonly revision: string,
    private readonly study: Study,
  ) {
    process.once('exit', this.discard);
  }

  get commits(): string[] {
    return [...this.#copies.values()].map(({ commit }) => commit);
  }

  /** Of the repository that holds the file. */
  around(file: string): Copy {
    const repository = repositoryOf(file);
    if (!repository)
      throw new InputError(
        `--against needs ${basename(file)} to be in a git repository, and it is in none.`,
      );
    if (!this.#copies.has(repository)) {
      const commit =
        commitOf(repository, this.revision) ??
        refuse(
          'against',
          this.revision,
          `a revision that git knows in ${repository}, such as HEAD or main`,
        );
      const folder = join(this.#scratch, String(this.#copies.size));
      copyCommit(repository, commit, folder);
      const copy = { repository, commit, folder };
      this.#copies.set(repository, copy);
      const home = folderOf(this.study, 'setup');
      if (twinOf(home, copy) !== home) runSetup(this.study, twinOf(home, copy));
    }
    return this.#copies.get(repository)!;
  }

  readonly discard = (): void => {
    rmSync(this.#scratch, { recursive: true, force: true, maxRetries: 3 });
    process.off('exit', this.discard);
  };
}

/** The same command, run from the copy. Inputs that git does not have stay where they are. */
function earlierProgram(
  now: PlannedStrategy,
  { file, command }: WholeProgram,
  copy: Copy,
): PlannedStrategy {
  const ifThere = (path: string): string =>
    isFile(twinOf(path, copy)) ? twinOf(path, copy) : path;
  const words = command.words.map((word) => {
    const path = resolve(command.folder, word);
    if (!isFile(path)) return word;
    if (path === file && ifThere(path) === path && twinOf(path, copy) !== path)
      throw new InputError(
        `git has no ${word}, so its earlier version must be built: add --setup with the command that does that.`,
      );
    return isAbsolute(word) ||
      ifThere(path) === path ||
      twinOf(command.folder, copy) === command.folder
      ? ifThere(path)
      : word;
  });
  const moved = {
    ...command,
    words,
    folder: existsSync(twinOf(command.folder, copy)) ? twinOf(command.folder, copy) : copy.folder,
    sources: command.sources?.map(ifThere),
    files: command.files?.map(ifThere),
    stdin: command.stdin && ifThere(command.stdin),
  };
  return {
    ...now,
    source: { kind: 'program', file: ifThere(file), command: moved },
    sources: now.sources?.map(ifThere),
  };
}

async function earlierVersion(
  now: PlannedStrategy,
  file: string,
  copy: Copy,
  study: Study,
  context: Context,
): Promise<PlannedStrategy> {
  const revision = textOf(study.against!);
  const twin = twinOf(file, copy);
  if (!isFile(twin) && (now.sources?.includes(file) ?? true))
    throw new InputError(
      `git has no ${relative(copy.repository, file)} at ${revision}: commit it first, or give --against another revision.`,
    );
  linkPackages(file, twin, copy.folder);
  // The function may be newer than the revision.
  const [then] =
    now.source.kind === 'program'
      ? [earlierProgram(now, now.source, copy)]
      : await describeAsRun(
          { ...now.wanted!, file: twin },
          { ...study, ...now.own },
          { ...context, tools: now.tools },
          (setup) => setupInCopy(setup, copy),
        ).catch((error: unknown) => {
          if (!(error instanceof InputError)) throw error;
          return [{ ...now, fault: new Fault('failed', error.message) }];
        });
  return {
    ...then,
    name: `${now.name}@${revision}`,
    earlierVersionOf: now.name,
    copy,
    own: now.own,
    buildsOn: undefined,
    found: then.found && { ...then.found, otherwise: now.found?.otherwise, inner: [] },
    place: now.place,
    remarks: [],
    // --approximate and --threaded speak of both versions.
    approximate: then.approximate || now.approximate,
    threaded: then.threaded || now.threaded,
    checking: now.checking === 'is-reference' ? 'by-reference' : now.checking,
  };
}

/** The strategies, each of the user's with its earlier version before it. */
export async function withEarlierVersions(
  listed: readonly PlannedStrategy[],
  study: Study,
  context: Context,
): Promise<{ strategies: PlannedStrategy[]; against?: Results['against']; discard: () => void }> {
  if (study.against === undefined) {
    if (study.threshold !== undefined)
      throw new InputError('--threshold needs something to compare with: add --against HEAD.');
    return { strategies: [...listed], discard: () => undefined };
  }
  const [revision, threshold] = [textOf(study.against), thresholdOf(study.threshold)];
  if (!listed.some(({ source }) => source.kind !== 'built-in'))
    throw new InputError(
      `--against is for files of your own: name one, as in "bench mine.py --against ${revision}".`,
    );
  const git = findProgram('git');
  if (!git || whyOnlyAStub(git))
    throw new InputError(
      `--against needs git: ${(git && whyOnlyAStub(git)) ?? 'install it, and put it on the PATH'}.`,
    );

  const copies = new Copies(revision, study);
  try {
    const strategies: PlannedStrategy[] = [];
    for (const now of listed) {
      if (now.source.kind !== 'built-in') {
        const { file } = now.source;
        strategies.push(await earlierVersion(now, file, copies.around(file), study, context));
      }
      strategies.push(now);
    }
    const against = { revision, commits: copies.commits, threshold };
    return { strategies, against, discard: copies.discard };
  } catch (error) {
    copies.discard();
    throw error;
  }
}
