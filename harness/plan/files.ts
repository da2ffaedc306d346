// From a file that the user named to the strategies in it.
import { sweepableIn } from '../../strategies/loaders/bind.js';
import { type Call, isWord } from '../../strategies/loaders/call.js';
import { factsOf, factsOfCall } from '../../strategies/loaders/facts.js';
import { type Candidate, signatureOf } from '../../strategies/loaders/find.js';
import { loaderOf } from '../../strategies/loaders/index.js';
import type { Survey } from '../../strategies/loaders/survey.js';
import { usableCores } from '../../system/cores.js';
import { InputError, messageOf } from '../../system/errors.js';
import type { Context } from '../process/context.js';
import { askOnce, Fault } from '../process/strategy-process.js';
import type { Study } from '../settings/catalogue.js';
import type { WantedFile } from '../settings/strategies.js';
import { whyNoKernel } from './advice.js';
import { contentsOf } from './contents.js';
import { sweptNames } from './params.js';
import type { PlannedStrategy } from './planned-strategy.js';
import { picturesOf, scenesOf } from '../settings/pictures.js';

/** A file with no kernel, or one that cannot be read, still gets a row that says why. */
export function failedFile(
  wanted: WantedFile,
  { tools }: Pick<Context, 'tools'>,
  fault: Fault,
): PlannedStrategy {
  const { file } = wanted;
  return {
    ...factsOf(file),
    wanted,
    source: { kind: 'entry-point', file },
    tools,
    usualThreads: 1,
    fault,
  };
}

/** The globals and macros that the call keeps, and that --param can therefore set. */
function globalsOf({ signature, args }: Call, constants: Survey['constants']): string[] {
  const { edits, parameters, looseLimit } = signature;
  const isKept = ([start, end]: readonly number[]): boolean =>
    !edits.some(([from, to]) => from <= start && end <= to);
  const taken = parameters.filter((_, k) => isWord(args[k])).map(({ name }) => name);
  const kept = Object.keys(constants).filter(
    (key) => !taken.includes(key) && (constants[key].length === 0 || constants[key].some(isKept)),
  );
  return looseLimit ? [...kept, looseLimit.name] : kept;
}

/** The limit that the user asked for, or else the one that main would set, or else the scene's. */
function limitFor({ signature: { looseLimit } }: Call, study: Study): number | undefined {
  if (!looseLimit) return undefined;
  const isAsked = [study.iterations, study.scene, study.scenes].some(
    (value) => value !== undefined,
  );
  return (!isAsked && looseLimit.value) || picturesOf(scenesOf(study), study)[0].maxIterations;
}

/** A user's code never runs in the harness's process, not even to say its name. */
export async function describeFile(
  wanted: WantedFile,
  context: Context,
  study: Study,
): Promise<PlannedStrategy[]> {
  const { file } = wanted;
  const own = { wanted, tools: context.tools, usualThreads: usableCores(), sources: [file] };
  try {
    const contents = await contentsOf(wanted, context, sweptNames(study));
    const { constants, runtime } = contents.survey;
    const { takesBuild: build = false, language, isProgram } = await loaderOf(file);
    if (contents.isForUs) {
      const source = { kind: 'entry-point', file, constants, runtime } as const;
      const sweeps = { params: Object.keys(constants), build };
      return [{ ...(await askOnce(source, context, 'facts')), ...own, source, sweeps, language }];
    }
    if (contents.kernels.length === 0)
      throw new Error(await whyNoKernel(file, contents.survey, contents.passedOver));

    const withCall = (call: Call): PlannedStrategy => ({
      ...factsOfCall(file, call),
      ...own,
      language,
      isProgram,
      wanted:
        (wanted.expression ?? wanted.function)
          ? wanted
          : { ...wanted, function: call.signature.name, isFound: true },
      source: { kind: 'function', file, call, constants, runtime, limit: limitFor(call, study) },
      sweeps: { params: [...sweepableIn(call), ...globalsOf(call, constants)], build },
    });
    const strategyOf = ({ calls, ...doubts }: Candidate): PlannedStrategy => {
      const [first, ...others] = calls.map(withCall);
      const { name, uses } = calls[0].signature;
      const inner = contents.inner.filter(
        (one) => uses.includes(signatureOf(one).name) && !signatureOf(one).uses.includes(name),
      );
      const outermost = inner.filter(
        (one) => !inner.some((other) => signatureOf(other).uses.includes(signatureOf(one).name)),
      );
      return { ...first, found: { ...doubts, contents, others, inner: outermost.map(strategyOf) } };
    };
    return contents.kernels.map(strategyOf);
  } catch (error) {
    if (error instanceof InputError || context.signal?.aborted) throw error;
    return [
      failedFile(
        wanted,
        context,
        error instanceof Fault ? error : new Fault('failed', messageOf(error)),
      ),
    ];
  }
}
