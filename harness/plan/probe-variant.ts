// Shows the probes to one function or whole program of a user's, in a process of its own.
import { type Call, spellingOf } from '../../strategies/loaders/call.js';
import { loaderOf, withImports } from '../../strategies/loaders/index.js';
import { CHANNELS, type Pixels, type SentGrid } from '../../strategies/loaders/pixels.js';
import { filesOf, readSource } from '../../strategies/loaders/text.js';
import { Refusal } from '../check/refusal.js';
import { arraysThatRun, modelOf } from '../conventions/model-of.js';
import { type Reach, reachOf, type Subject } from '../conventions/subject.js';
import type { Context } from '../process/context.js';
import { Fault } from '../process/strategy-process.js';
import { CaseProcess } from '../run/case-process.js';
import type { Scene } from '../scenes/scenes.js';
import { caseOf, type PlannedCase, type Variant } from './cases.js';
import { statSync } from 'node:fs';
import { resolve } from 'node:path';
import { importsIn } from '../../strategies/loaders/c/names.js';
import { filledIn, valuesFor } from '../../strategies/programs/command.js';
import { isExecutable, isFile } from '../../system/programs.js';
import { gridOfProbe, SIDES, WHOLE_SET } from '../conventions/probes.js';
import { viewAsBounds } from '../conventions/reach.js';
import { joinFlags } from '../../system/flags.js';

type Found = Pick<Variant, 'model' | 'arrays' | 'refusal' | 'sides'> & {
  readonly usedSeveralCores?: boolean;
};

/** A kernel that crashes this often is not started again for yet another way to call it. */
const MOST_CRASHES = 8;
const DOUBTFUL_MS = 20_000;

export function numbersIn(text: string): number[] {
  return [
    ...new Set(
      text
        .replace(/\.\.=?/g, ' ')
        .replace(/(?<=\d)_(?=\d)/g, '')
        .match(/(?<![\w.])(\d+\.?\d*|\.\d+)(e[-+]?\d+)?/gi)
        ?.map(Number),
    ),
  ];
}

/** The fault may lie in how we have read its arguments, or in taking it for a kernel at all. */
function refusalAfter({ status, message, code }: Fault, call?: Call): Fault | Refusal {
  if (!call)
    return new Fault(
      status,
      status === 'timed-out'
        ? `${message}; it may be waiting for input, or for a window to be closed`
        : message,
    );
  if (message.includes('\n')) return new Fault(status, message, code); // a compiler's own words
  const reason = `${message.replace(/\.$/, '')}; ${call.expression ? 'your expression is' : 'it was called as'} ${spellingOf(call)}`;
  return code === 'stand-in'
    ? Refusal.skipped(`${message}. A stand-in's time would not be its own, so it gets none`)
    : new Fault(status, reason, code);
}

/** A process that is started again after a crash. */
class Probed {
  #process?: CaseProcess;
  readonly #drawn = new Map<string, Promise<Pixels>>();
  usedSeveralCores = false;
  #crashes = 0;
  #last?: Fault;

  constructor(
    private readonly planned: PlannedCase,
    private readonly context: Context,
  ) {}

  /** A program may take seconds, so it is run once for each set of arguments that it would get. */
  readonly draw = (sent: SentGrid): Promise<Pixels> => {
    const { source } = this.planned.strategy;
    if (source.kind !== 'program') return this.#draw(sent);
    const key = JSON.stringify(
      source.command.words.map((word) => filledIn(word, valuesFor(sent, 1))),
    );
    if (!this.#drawn.has(key)) this.#drawn.set(key, this.#draw(sent));
    return this.#drawn.get(key)!;
  };

  readonly #draw = async (sent: SentGrid): Promise<Pixels> => {
    if (this.#crashes >= MOST_CRASHES) throw this.#last!;
    const process = (this.#process ??= new CaseProcess(this.planned, this.context));
    const drawn = await process.tryToDraw(sent).catch(async (error: unknown) => {
      // A kernel that cannot even be opened would fail again, so it is not tried twice.
      this.#crashes += process.setupMs ? 1 : MOST_CRASHES;
      if (error instanceof Fault) this.#last = error;
      await this.end();
      throw error;
    });
    this.usedSeveralCores ||= process.usedSeveralCores;
    if (drawn instanceof Fault) throw drawn;
    return drawn;
  };

  async end(): Promise<void> {
    await this.#process?.child.end();
    this.#process = undefined;
  }
}

/** Its sources, and for a whole program also its arguments and the small files that it reads. */
async function textOf({
  strategy: { source, sources = [] },
  identity,
}: PlannedCase): Promise<string> {
  const params = Object.values(identity.params ?? {});
  if (source.kind === 'function') {
    const files = [
      ...(await withImports(source.file)),
      ...(source.call.signature.linked ?? []).map(({ file }) => file),
    ];
    return [...params, source.limit, spellingOf(source.call), ...files.map(readSource)].join(' ');
  }
  if (source.kind !== 'program') return '';
  const { words, folder, files = [], stdin = [] } = source.command;
  const inputs = [...words.map((word) => resolve(folder, word)), ...files, stdin].flat();
  const small = inputs.filter(
    (file) => isFile(file) && !isExecutable(file) && statSync(file).size < 65_536,
  );
  const headers = sources.flatMap((file) => filesOf(file, importsIn).slice(1));
  return [
    ...words,
    ...params,
    ...[...new Set([...sources, ...small, ...headers])].map(readSource),
  ].join(' ');
}

async function subjectOf(
  planned: PlannedCase,
  reach: Reach,
  draw: Subject['draw'],
): Promise<Subject> {
  const { identity, strategy } = planned;
  const { precision, maxIterations: limit } = identity;
  const own = reach.hasOneSize
    ? (await draw(gridOfProbe(WHOLE_SET, SIDES.square))).sides
    : undefined;
  const [width, height] = own ?? [identity.width, identity.height];
  const text = await textOf(planned);
  // A picture that exists already has no source, and so the limit that was asked for is all that is known.
  const isPicture =
    strategy.source.kind === 'program' && strategy.source.command.words.length === 0;
  return {
    reach,
    isOurCall: !!strategy.found && !strategy.wanted?.expression,
    numbers: isPicture ? [limit, identity.view.radius] : numbersIn(text),
    signed: reach.isWholeProgram
      ? Array.from(text.match(/-?(?<![\w.])(\d*\.\d+|\d+\.?)(e-?\d+)?/gi) ?? [], Number)
      : undefined,
    asked: {
      view: viewAsBounds({ ...identity, width, height }),
      sides: [width, height],
      limit,
      precision,
    },
    draw,
  };
}

async function probe(planned: PlannedCase, reach: Reach, context: Context): Promise<Found> {
  const { checking, source } = planned.strategy;
  const call = source.kind === 'function' ? source.call : undefined;
  const inItsLanguage =
    source.kind === 'function' && (await loaderOf(source.file)).arraysFor?.(source.call);
  const ways = inItsLanguage || (call ? CHANNELS : [1]).map((channels) => ({ channels }));
  const probed = new Probed(planned, context);
  const ifKernels = (error: unknown): Refusal | Fault => {
    if (error instanceof Refusal || error instanceof Fault) return error;
    throw error;
  };
  let sides: Found['sides'];
  try {
    const subject = await subjectOf(planned, reach, probed.draw);
    sides = reach.hasOneSize ? subject.asked.sides : undefined;
    // The row of --reference is checked too, if one of our rules holds for it.
    const model = !checking
      ? await modelOf(subject, ways)
      : checking === 'is-reference'
        ? await modelOf(subject, ways).catch((error: unknown) => void ifKernels(error))
        : undefined;
    const arrays = model
      ? undefined
      : ((await arraysThatRun(subject, ways).next()).value as Found['arrays']);
    return { model, arrays, sides, usedSeveralCores: probed.usedSeveralCores };
  } catch (thrown) {
    const error = ifKernels(thrown);
    error.message = error.message.replace(
      '--unchecked NAME',
      `--unchecked ${joinFlags([planned.strategy.name])}`,
    );
    return { sides, refusal: error instanceof Fault ? refusalAfter(error, call) : error };
  } finally {
    await probed.end();
  }
}

/** A model is learnt on one thread, where no race can blur it. Code that needs several gets those of its cases. */
export async function probeVariant(
  variant: Variant,
  counts: readonly number[],
  picture: Scene,
  context: Context,
): Promise<Found> {
  const reach = reachOf(variant.strategy.source);
  if (!reach) return {};
  // A helper may do anything with the numbers that we pass, and must not hold up the run.
  const timeLimitMs = Math.min(
    context.timeLimitMs,
    variant.strategy.found?.otherwise ? DOUBTFUL_MS : Infinity,
  );
  let first: Found | undefined;
  for (const threads of new Set([1, ...counts])) {
    const planned = caseOf({ ...variant, fields: { ...variant.fields, threads } }, picture);
    const found = await probe(planned, reach, { ...context, timeLimitMs });
    if (!found.refusal) return found;
    first ??= found;
    // A kernel that draws any picture on one thread, even a wrong one, is not probed again with more.
    if (!(found.refusal instanceof Fault) || found.refusal.status === 'timed-out') break;
  }
  return first!;
}
