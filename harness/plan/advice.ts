// What to tell a user whose code is not timed: why not, and the one command that is likeliest to work.
import type { PassedOver } from '../../strategies/loaders/find.js';
import type { Survey } from '../../strategies/loaders/survey.js';
import { maySquare, usesAWindow } from '../../strategies/loaders/traits.js';
import { flagsToRun, pathToType } from '../../strategies/programs/advice.js';
import { languageOf } from '../../strategies/programs/languages.js';
import { withoutSecrets } from '../results/privacy.js';
import { loaderOf } from '../../strategies/loaders/index.js';

const hasGaps = (call: string): boolean => /[(,] ?[A-Z_][A-Z\d_]*[,)]/.test(call);

/** Its reason, and the call to type if there is one. */
export function withAdvice({ reason, toSpell }: PassedOver, file: string): string {
  if (!toSpell) return reason;
  const command = `bench "${withoutSecrets(pathToType(file))}:${toSpell}"`;
  return hasGaps(toSpell)
    ? `${reason}. Put a value, or a word such as re, width or iterations, in place of each name in capitals: ${command}`
    : `${reason}. To time it, run: ${command}`;
}

function isAProgram(file: string, { code }: Survey): boolean {
  const language = languageOf(file)?.name;
  return language?.startsWith('C')
    ? /\bmain\s*\(/.test(code)
    : !!language && (maySquare(code) || /\b(import|require)\b/.test(code));
}

/** Python's figures can be drawn without a window, so such a script still runs to its end. */
const needsAWindow = (code: string): boolean =>
  usesAWindow(code.replace(/\b(imshow|pcolor\w*)\b|\.show\(\)/g, ''));

export async function whyNoKernel(
  file: string,
  survey: Survey,
  passedOver: readonly PassedOver[],
): Promise<string> {
  const missed = passedOver.filter(({ isMissed }) => isMissed);
  const spelt = missed.find(({ toSpell }) => toSpell && !hasGaps(toSpell));
  if (spelt) return `${spelt.name} is not timed, as ${withAdvice(spelt, file)}`;
  const reasons = (missed.length > 0 ? missed : passedOver)
    .slice(0, 3)
    .map(({ name, reason }) => `${name}: ${reason}`);
  const none = `no kernel was found in it${reasons.length > 0 ? ` (${reasons.join('; ')})` : ''}`;
  const unclear = missed.find(({ toSpell }) => toSpell);
  const toWrite =
    'To time its loop, put that in a function which takes a point and returns its count';
  if (isAProgram(file, survey) && !needsAWindow(survey.code)) {
    const flags = withoutSecrets(flagsToRun(file, survey.code));
    const asks = /\binput\(|\bscanf\(|\bcin\s*>>/.test(survey.code) && !flags.includes('{');
    if (asks && !unclear)
      return `${none}. The whole program asks for input: put the answers in a file, and name that as "stdin" in a study, as docs/programs.md shows`;
    if (!unclear || !flags.includes('--unchecked'))
      return `${none}. To time the whole program, run: bench ${flags}`;
  }
  if (unclear) return `${unclear.name} is not timed, as ${withAdvice(unclear, file)}`;
  return usesAWindow(survey.code)
    ? `it only draws to a window, so there is no picture to check. ${toWrite}`
    : `${none}. ${toWrite}, or ${(await loaderOf(file)).entryPoint}`;
}
