// What a user's file holds, told by reading it: its entry point, or the functions that may be kernels.
import { basename } from 'node:path';
import { bind, bindSpelt, isPlainArgument, whyNoPicture } from '../../strategies/loaders/bind.js';
import { type Call, takes, WORDS } from '../../strategies/loaders/call.js';
import {
  callsOfExpression,
  outerCallIn,
  substituted,
} from '../../strategies/loaders/expression.js';
import {
  type Candidate,
  candidateOf,
  findKernels,
  type Found,
} from '../../strategies/loaders/find.js';
import { isSourceFile, loaderOf } from '../../strategies/loaders/index.js';
import type { Loader } from '../../strategies/loaders/loader.js';
import type { Survey } from '../../strategies/loaders/survey.js';
import { readSource } from '../../strategies/loaders/text.js';
import { InputError, messageOf } from '../../system/errors.js';
import type { Context } from '../process/context.js';
import type { WantedFile } from '../settings/strategies.js';
import { choiceOf } from '../settings/values.js';
import { withAdvice } from './advice.js';

export interface Contents extends Found {
  readonly survey: Survey;
  /** Whether its entry point is what runs. */
  readonly isForUs: boolean;
}

/** The function that the user named. Whatever goes wrong with it is told. */
function namedCandidate(
  { file, function: wanted }: WantedFile,
  { functions }: Survey,
  swept: readonly string[],
): Candidate {
  if (functions.length === 0)
    throw new InputError(`${basename(file)} has no function that can be called by name.`);
  const name = choiceOf(
    `function in ${basename(file)} called`,
    wanted!,
    functions.map((f) => f.name),
  );
  const found = candidateOf(
    functions.find((f) => f.name === name)!,
    swept,
  );
  if ('calls' in found) return found;
  throw new InputError(`Cannot call ${name} in ${basename(file)}: ${withAdvice(found, file)}.`);
}

/** A name that the file does not hold may still come from a header, an import or the language itself. */
function isKnown(name: string, { code }: Survey): boolean {
  return new RegExp(`\\b${name}\\b|#\\s*include\\s*"|import \\*`).test(
    `${code} true false null nullptr undefined int float complex bool np`,
  );
}

function speltCandidate(
  { file, expression }: WantedFile,
  survey: Survey,
  swept: readonly string[],
  { kindsOf }: Loader,
): Candidate {
  const { name, args = [] } = outerCallIn(expression!) ?? {};
  const signature = survey.functions.find((f) => f.name === name && !f.owner);
  const isPlain =
    /^[\p{L}\d_$]+\s*\([^()]*\)$/u.test(expression!) &&
    args.every((arg) => isPlainArgument(arg, swept));
  try {
    if (!survey.spelt) throw new Error('it has no function that can be called');
    const stray = args.find(
      (arg) => /^[a-z]\w*$/.test(arg) && !isPlainArgument(arg, swept) && !isKnown(arg, survey),
    );
    if (stray)
      throw new Error(
        `"${stray}" in your expression is no name in the file, and none of our words: ${WORDS.join(', ')}`,
      );
    const calls: Call[] =
      signature && isPlain
        ? [bindSpelt(signature, args)]
        : callsOfExpression(expression!, survey, swept, kindsOf);
    const problem = whyNoPicture(calls[0]);
    if (problem) throw new Error(`${problem}. Our words are ${WORDS.join(', ')}`);
    return { calls };
  } catch (error) {
    throw new InputError(`Cannot call ${expression} in ${basename(file)}: ${messageOf(error)}.`);
  }
}

/** A function may stand where our entry point would, and yet be unable to serve as one. */
function isOrdinary({ functions, entryFunction }: Survey): boolean {
  const entry = functions.find(({ name, owner }) => name === entryFunction && !owner);
  if (!entry || /\barguments\b|\(\s*(\.\.\.|\*)/.test(entry.code + entry.neededCode)) return false;
  const [first, second] = entry.parameters;
  const isGrid =
    /^_?g(rid)?$/.test(first?.name ?? 'grid') ||
    /\.(maxIterations|max_iterations)\b/.test(entry.code);
  if (isGrid || second?.kind === 'array') return false;
  const call = bind(entry);
  const required = entry.parameters.filter(({ fallback }) => fallback === undefined);
  return (
    !second ||
    required.length > 2 ||
    (!call.args.includes('?') && !takes(call, 'counts') && !whyNoPicture(call))
  );
}

/** Reads the file, and runs none of it. `swept` are the names that --param gives values to. */
export async function contentsOf(
  wanted: WantedFile,
  { tools }: Pick<Context, 'tools'>,
  swept: readonly string[] = [],
): Promise<Contents> {
  const { file, expression } = wanted;
  const loader = await loaderOf(file);
  // Our words must not bring in the file's own globals of those names.
  const apart =
    expression &&
    substituted(expression, (name) => WORDS.find((word) => word === name) && `mb_${name}`);
  const survey = await loader.survey(
    file,
    isSourceFile(file) ? readSource(file) : '',
    tools,
    apart,
  );
  const none = { survey, kernels: [], inner: [], passedOver: [] };
  if (expression)
    return { ...none, isForUs: false, kernels: [speltCandidate(wanted, survey, swept, loader)] };
  const isForUs = survey.hasEntryPoint && !isOrdinary(survey);
  const namesTheEntry =
    isForUs && (wanted.function?.endsWith('compute') || survey.functions.length === 0);
  if (wanted.function && !namesTheEntry)
    return { ...none, isForUs: false, kernels: [namedCandidate(wanted, survey, swept)] };
  return isForUs ? { ...none, isForUs } : { ...findKernels(survey, swept), survey, isForUs };
}
