// FILE:EXPRESSION. The file's own compiler or interpreter reads the expression. We only find our words in it.
import { type Call, isWord, POINT_WORDS, shapeOf, takes } from './call.js';
import type { Parameter, Survey } from './survey.js';

const STRING = String.raw`"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'`;
/** Not a member, a function, a keyword argument or an object's key. Strings are matched to be passed over. */
const VARIABLE = new RegExp(
  String.raw`${STRING}|[{,]\s*\w+\s*:(?!:)|(?<![\w.$]|->|::)([A-Za-z_]\w*)\b(?!\s*(?:\(|=(?![=>])))`,
  'g',
);

/** The expression with each variable replaced, where `textOf` gives something for it. */
export function substituted(
  expression: string,
  textOf: (name: string) => string | undefined,
): string {
  return expression.replace(VARIABLE, (whole, name?: string) => (name && textOf(name)) || whole);
}

/** The parts of a list, cut at the commas that are in no brackets and no string. */
export function splitAtCommas(text: string): string[] {
  const parts = [''];
  let depth = 0;
  for (const [token] of text.matchAll(new RegExp(`(?<=[([{].*)(?:${STRING})|.`, 'gs'))) {
    depth += Number('([{'.includes(token)) - Number(')]}'.includes(token));
    if (token === ',' && depth === 0) parts.push('');
    else parts[parts.length - 1] += token;
  }
  return parts;
}

/** The last function that is called outside all brackets: in `Plane(2).at(x, y)`, that is `at`. */
export function outerCallIn(expression: string): { name: string; args: string[] } | undefined {
  let [depth, last]: [number, { start: number; end: number }?] = [0];
  let start = 0;
  for (const { 0: token, index } of expression.matchAll(new RegExp(`${STRING}|[()]`, 'g'))) {
    if (token === '(' && depth++ === 0) start = index;
    if (token === ')' && --depth === 0) last = { start, end: index };
  }
  const name =
    last && /([\p{L}_$][\p{L}\d_$]*)\s*(<.*>)?$/u.exec(expression.slice(0, last.start))?.[1];
  if (!last || !name) return undefined;
  const args = splitAtCommas(expression.slice(last.start + 1, last.end)).map((arg) => arg.trim());
  return { name, args: args.filter(Boolean) };
}

/** What a word may be where no declaration tells, the likeliest first. */
export type KindsOf = (word: 'counts' | 'point', survey: Survey) => Omit<Parameter, 'name'>[];

export const USUAL_KINDS: KindsOf = (word) => [word === 'counts' ? { kind: 'array' } : {}];

/** The calls that the expression may stand for. They differ only in what its words are. */
export function callsOfExpression(
  expression: string,
  survey: Survey,
  swept: readonly string[],
  kindsOf = USUAL_KINDS,
): Call[] {
  const isOurs = (name: string): boolean =>
    isWord(name) || (swept.includes(name) && !Object.hasOwn(survey.constants, name));
  const names = Array.from(expression.matchAll(VARIABLE), ([, name]) => name);
  const args = [...new Set(names.filter((name) => name && isOurs(name)))];
  const outer = outerCallIn(expression);
  const callee = survey.functions.findLast(({ name }) => name === outer?.name);
  // A word that is an argument of a function that we can see is what that function takes.
  const declared = (word: string): Parameter | undefined => {
    const keyword = outer?.args
      .map((arg) => arg.split(/\s*=\s*/))
      .find(([, value]) => value === word)?.[0];
    const found = callee?.parameters.find(
      ({ name }, k) => name === keyword || outer!.args[k] === word,
    );
    return found?.kind && found;
  };
  const isPoint = (word: string): boolean => (POINT_WORDS as readonly string[]).includes(word);
  const open = (test: (word: string) => boolean): boolean =>
    args.some((word) => test(word) && !declared(word));
  const buffers = open((word) => word === 'counts') ? kindsOf('counts', survey) : [{}];
  const points = open(isPoint) ? kindsOf('point', survey) : [{}];
  const calls = buffers.flatMap((buffer) =>
    points.map((point): Call => {
      const parameters = args.map((name) => ({
        ...(declared(name) ?? (name === 'counts' ? buffer : isPoint(name) ? point : {})),
        name,
      }));
      const name = outer?.name ?? 'expression';
      const returns = callee?.returns ?? {};
      return { signature: { ...survey.spelt!, name, parameters, returns }, args, expression };
    }),
  );
  return calls.filter(
    (call) => calls.length === 1 || !(shapeOf(call) === 'point' && takes(call, 'counts')),
  );
}

/** The text of the call, given the text of each argument. */
export function invocationOf(
  { signature, args, expression }: Call,
  texts: readonly string[],
): string {
  return expression === undefined
    ? `${signature.callee ?? signature.name}(${texts.join(', ')})`
    : substituted(expression, (name) => texts[args.indexOf(name)]);
}
