// --against: each of the user's files also runs as git has it at some revision, from a copy of that
// whole revision, so that whatever it imports is of that revision too.
import { existsSync, mkdtempSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { isAbsolute, join, relative, resolve } from 'node:path';
import { InputError } from '../../system/errors.js';
import { copyCommit, linkPackages } from '../../system/git.js';
import { findProgram, isFile, whyOnlyAStub } from '../../system/programs.js';
import type { Context } from '../process/context.js';
import type { Results } from '../results/schema.js';
import type { Study } from '../settings/catalogue.js';
import { thresholdOf } from '../statistics/compare.js';
import { Fault } from '../process/strategy-process.js';
import { type Copy, setupInCopy, twinOf } from './copy.js';
import { describeAsRun } from './strategies.js';
import type { PlannedStrategy } from './planned-strategy.js';
import type { WholeProgram } from '../../strategies/programs/command.js';
import { folderOf, runSetup } from '../settings/rows.js';
import { itemsOf } from '../settings/named.js';
import type { WantedFile } from '../settings/strategies.js';
import { historyOf, type Revision } from './revisions.js';

class Copies {
  readonly #copies = new Map<string, Copy>();
  readonly #scratch = realpathSync(mkdtempSync(join(tmpdir(), 'mandelbench-')));

  constructor(private readonly study: Study) {
    process.once('exit', this.discard);
  }

  get commits(): string[] {
    return [...this.#copies.values()].map(({ commit }) => commit);
  }

  of({ repository, id: commit }: Revision): Copy {
    const key = `${repository} ${commit}`;
    if (!this.#copies.has(key)) {
      const folder = join(this.#scratch, String(this.#copies.size));
      copyCommit(repository, commit, folder);
      const copy = { repository, commit, folder };
      this.#copies.set(key, copy);
      const home = folderOf(this.study, 'setup');
      if (twinOf(home, copy) !== home) runSetup(this.study, twinOf(home, copy));
    }
    return this.#copies.get(key)!;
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
  { name: revision, commit }: Revision,
  copy: Copy,
  study: Study,
  context: Context,
): Promise<PlannedStrategy> {
  const twin = twinOf(file, copy);
  if (!isFile(twin) && (now.sources?.includes(file) ?? true))
    throw new InputError(
      `git has no ${relative(copy.repository, file)} at ${revision}: commit it first, or give --against another revision.`,
    );
  linkPackages(file, twin, copy.folder);
  const describe = (wanted: WantedFile): Promise<PlannedStrategy[]> =>
    describeAsRun(
      { ...wanted, file: twin },
      { ...study, ...now.own },
      { ...context, tools: now.tools },
      (setup) => setupInCopy(setup, copy),
    );
  // The function may be newer than the revision. A file's only kernel is followed through a change of name.
  const withAnotherName = async (error: unknown): Promise<PlannedStrategy[]> => {
    if (!(error instanceof InputError)) throw error;
    const isOnlyKernel = now.wanted!.isFound && now.found!.contents.kernels.length === 1;
    const all = isOnlyKernel ? await describe({ ...now.wanted!, function: undefined }) : [];
    return all.length === 1 ? all : [{ ...now, fault: new Fault('failed', error.message) }];
  };
  const [then] =
    now.source.kind === 'program'
      ? [earlierProgram(now, now.source, copy)]
      : await describe(now.wanted!).catch(withAnotherName);
  return {
    ...then,
    name: `${now.name}@${revision}`,
    earlierVersionOf: now.name,
    commit,
    copy,
    own: now.own,
    buildsOn: undefined,
    found: then.found && { ...then.found, otherwise: now.found?.otherwise, inner: [] },
    place: now.place,
    remarks: [],
    // --approximate and --threaded speak of both versions.
    approximate: then.approximate || now.approximate,
    // In a range the threads are often one of the steps, and the commits before it have none.
    threaded: then.threaded || (now.threaded && (!commit || study.threaded !== undefined)),
    checking: now.checking === 'is-reference' ? 'by-reference' : now.checking,
  };
}

/** In a range, each version builds on the one before it, and the last is the one that the first is held against. */
function asAStory(versions: readonly PlannedStrategy[]): PlannedStrategy[] {
  const last = versions.at(-1)!;
  return versions.map((one, k) => ({
    ...one,
    buildsOn: versions[k - 1]?.commit ? versions[k - 1].name : one.buildsOn,
    earlierVersionOf: one === last ? undefined : last.name,
  }));
}

/** The strategies, each of the user's with its earlier versions before it. */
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
  const [revision, threshold] = [itemsOf(study.against).join(', '), thresholdOf(study.threshold)];
  if (!listed.some(({ source }) => source.kind !== 'built-in'))
    throw new InputError(
      `--against is for files of your own: name one, as in "bench mine.py --against ${revision}".`,
    );
  const git = findProgram('git');
  if (!git || whyOnlyAStub(git))
    throw new InputError(
      `--against needs git: ${(git && whyOnlyAStub(git)) ?? 'install it, and put it on the PATH'}.`,
    );

  const copies = new Copies(study);
  try {
    const strategies: PlannedStrategy[] = [];
    for (const now of listed) {
      if (now.source.kind === 'built-in') {
        strategies.push(now);
        continue;
      }
      const { file } = now.source;
      const { revisions, hasWorkTree } = await historyOf(now, file, itemsOf(study.against));
      const versions: PlannedStrategy[] = [];
      for (const one of revisions)
        versions.push(await earlierVersion(now, file, one, copies.of(one), study, context));
      const last = hasWorkTree
        ? now
        : { ...versions.pop()!, checking: now.checking, aliases: [now.name] };
      strategies.push(...asAStory([...versions, last]));
    }
    const against = { revision, commits: copies.commits, threshold };
    return { strategies, against, discard: copies.discard };
  } catch (error) {
    copies.discard();
    throw error;
  }
}
