// Which of a file's functions may be kernels, told by reading it. The probes have the last word.
import { callsLike } from './alternatives.js';
import { bind, UNKNOWN, whyNoPicture } from './bind.js';
import { type Call, DEFAULT, takes, takesPoints, VIEW_WORDS } from './call.js';
import type { Signature, Survey } from './survey.js';
import { harmIn, hasLoop, hasRecurrence, iterates, maySquare, usesAWindow } from './traits.js';

export interface PassedOver {
  readonly name: string;
  readonly reason: string;
  /** It plainly iterates z² + c, so the user must be told that it is not timed. */
  readonly isMissed?: boolean;
  /** Its call, as far as its names tell, where that may be all that it needs. */
  readonly toSpell?: string;
}

export interface Candidate {
  /** The likeliest first. */
  readonly calls: readonly Call[];
  /** Without this it is plainly a kernel. With this, it is passed over unless a probe shows the set. */
  readonly otherwise?: PassedOver;
  /** No name tells what some argument is. So a call that goes wrong says nothing about the function. */
  readonly isGuessed?: boolean;
}

export interface Found {
  /** Those that no other one calls. */
  readonly kernels: readonly Candidate[];
  readonly inner: readonly Candidate[];
  readonly passedOver: readonly PassedOver[];
}

export const signatureOf = ({ calls }: Candidate): Signature => calls[0].signature;

/** As the user would type it. An unknown argument keeps its own name, in capitals. */
function spelt(name: string, { signature, args }: Call): string {
  const given = args.slice(0, args.findLastIndex((arg) => arg !== DEFAULT) + 1);
  const texts = given.map((arg, k) => {
    const { name: own, fallback, kind, type } = signature.parameters[k];
    if (arg === UNKNOWN && kind === 'pair' && !type && /size|shape|dim|res/i.test(own))
      return signature.code.startsWith('def') ? '(width, height)' : '[width, height]';
    return arg === UNKNOWN
      ? own.toUpperCase()
      : arg === DEFAULT && signature.owner
        ? fallback
        : arg;
  });
  return `${name}(${texts.join(', ')})`;
}

/** We make no object by ourselves, but can often say how the user would. */
function methodAdvice(method: Signature, swept: readonly string[]): PassedOver {
  const { maker, parameters } = method.owner!;
  const both = bind({ ...method, parameters: [...parameters, ...method.parameters] }, swept);
  const [made, called] = [
    { signature: { ...method, parameters }, args: both.args.slice(0, parameters.length) },
    { signature: method, args: both.args.slice(parameters.length) },
  ];
  const toSpell = `${spelt(maker, made)}.${spelt(method.name, called)}`;
  const canDraw = both.args.includes(UNKNOWN) ? !!method.returns : !whyNoPicture(both);
  return { name: method.name, reason: 'it is a method', ...(canDraw && { toSpell }) };
}

/** The calls that its names allow, or else why there is none. */
export function candidateOf(
  signature: Signature,
  swept: readonly string[],
): Candidate | PassedOver {
  if (signature.owner) return methodAdvice(signature, swept);
  const { name, parameters, returns, code, neededCode } = signature;
  const call = bind(signature, swept);
  const unknown = parameters.filter((_, k) => call.args[k] === UNKNOWN).map((p) => p.name);
  if (!returns && !parameters.some(({ kind }) => kind === 'array') && !takes(call, 'counts')) {
    const reason = usesAWindow(neededCode)
      ? 'it only draws to a window'
      : 'it returns nothing, and fills no buffer';
    return { name, reason };
  }
  const calls = callsLike(call);
  if (unknown.length === 0)
    return calls.length > 0 ? { calls } : { name, reason: whyNoPicture(call)! };
  if (calls.length === 0 && usesAWindow(code)) return { name, reason: 'it only draws to a window' };
  const otherwise = {
    name,
    reason: `we cannot tell what ${unknown.join(', ')} ${unknown.length > 1 ? 'are' : 'is'}`,
    toSpell: spelt(name, call),
  };
  return calls.length > 0 ? { calls, otherwise, isGuessed: true } : otherwise;
}

function outcomeOf(
  signature: Signature,
  all: readonly Signature[],
  swept: readonly string[],
): Candidate | PassedOver {
  const { name, neededCode, callsOtherFiles, uses } = signature;
  if (!callsOtherFiles && !hasLoop(neededCode, name)) return { name, reason: 'it has no loop' };
  if (!callsOtherFiles && !maySquare(neededCode))
    return { name, reason: 'it does not iterate z² + c' };
  const isMissed = iterates(signature, all);
  const found = candidateOf(signature, swept);
  if (!('calls' in found))
    return isMissed ? { ...found, isMissed } : { name, reason: found.reason };
  if (isMissed) return { ...found, otherwise: found.otherwise && { ...found.otherwise, isMissed } };

  const [call] = found.calls;
  const harm = harmIn(neededCode);
  if (harm)
    return {
      name,
      reason: `it uses ${harm}, which could do harm, so it is called only if you name it`,
    };
  const { args } = bind(signature, swept);
  if (2 * args.filter((arg) => arg === UNKNOWN).length > args.length)
    return { name, reason: found.otherwise!.reason };
  const hasLoopInside = all.some((one) => uses.includes(one.name) && iterates(one, all));
  const isWholePicture = hasLoopInside && takes(call, ...VIEW_WORDS) && !takesPoints(call);
  if (isWholePicture)
    return { ...found, otherwise: found.otherwise && { ...found.otherwise, isMissed: true } };
  return {
    ...found,
    otherwise: { name, reason: found.otherwise?.reason ?? 'it does not draw the set' },
  };
}

export function findKernels({ functions, hidden = [] }: Survey, swept: readonly string[]): Found {
  const outcomes = functions.map((signature) => outcomeOf(signature, functions, swept));
  const candidates = outcomes.filter((outcome) => 'calls' in outcome);
  const isCalled = (one: Candidate): boolean => {
    const { name, uses } = signatureOf(one);
    return candidates
      .map(signatureOf)
      .some((other) => other.uses.includes(name) && !uses.includes(other.name));
  };
  return {
    kernels: candidates.filter((one) => !isCalled(one)),
    inner: candidates.filter(isCalled),
    passedOver: [
      ...outcomes.filter((outcome) => 'reason' in outcome),
      ...hidden
        .filter(({ code }) => hasRecurrence(code))
        .map(({ name, reason }) => ({ name, reason, isMissed: true })),
    ],
  };
}
