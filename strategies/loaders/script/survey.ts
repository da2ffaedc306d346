// The functions of a JavaScript file, and the definitions that each of them needs.
import { type AnyNode, type Function as FunctionNode, parse, type Program } from 'acorn';
import { analyze, type Variable } from 'eslint-scope';
import {
  applyEdits,
  blank,
  type Edit,
  ONLY_ENTRY_POINT,
  reachable,
  type Signature,
  type Span,
  type Survey,
} from '../survey.js';
import { isFunction, nodesIn, parametersOf } from './parameters.js';
import { A_GLOBAL_LIMIT, plainName } from '../names.js';
import { type Definition, definitionsIn, methodsOf, rootOf, UNNAMED } from './definitions.js';
import { defaultExportOf, hasDefaultExport } from './exports.js';

/** Its tree, and its text with spaces in place of the comments. */
function parseEither(text: string): [Program, string] | undefined {
  for (const sourceType of ['script', 'module'] as const) {
    try {
      const comments: Edit[] = [];
      const program = parse(text, {
        ecmaVersion: 'latest',
        sourceType,
        ranges: true,
        allowReturnOutsideFunction: true,
        onComment: (_, __, start, end) => comments.push([start, end, ' '.repeat(end - start)]),
      });
      return [program, applyEdits(text, comments)];
    } catch {
      // Loading the file will say what is wrong with it, in Node's own words.
    }
  }
  return undefined;
}

/** What main gives to a global limit, where the kernel reads that and does not set it. */
function looseLimitOf(
  needed: readonly Definition[],
  neededCode: string,
  code: string,
): Signature['looseLimit'] {
  for (const { name, keyword, value } of needed) {
    if (!name || !/^(let|var)$/.test(keyword) || !A_GLOBAL_LIMIT.test(plainName(name))) continue;
    const assignment = String.raw`(?<!(?:let|var|,)\s*|[\w.])${name}\s*=(?!=)[^;\n]*?(?:\b(\d+)\s*)?(?:[;\n]|$)`;
    const where = value ? String.raw`function\s+(?:main|init|setup)\b[^}]*?` : '';
    const found = new RegExp(where + assignment).exec(code);
    if (found && !new RegExp(assignment).test(neededCode))
      return { name, value: Number(found[1]) || undefined };
  }
  return undefined;
}

const SPELT = 'mb_expression';

/** An unnamed default export is called `stem`. An expression is read as a further function of the file. */
export function surveyScript(own: string, stem = 'default', expression?: string): Survey {
  const text = expression ? `${own}\n;function ${SPELT}() { return (${expression}\n); }` : own;
  const [program, code] = parseEither(text) ?? [];
  if (expression && !program)
    throw new Error(`JavaScript cannot read ${parseEither(own) ? 'your expression' : 'the file'}`);
  if (!program || code === undefined) return ONLY_ENTRY_POINT;
  const codeOf = ({ start, end }: AnyNode): string => code.slice(start, end);
  const definitions = definitionsIn(program.body);
  const { scopes } = analyze(program as never, {
    ecmaVersion: 2022,
    sourceType: program.sourceType,
    nodejsScope: program.sourceType === 'script',
    fallback: 'iteration',
  });
  const holds = ({ node }: Definition, inner: object): boolean =>
    node.start <= (inner as AnyNode).start && (inner as AnyNode).end <= node.end;
  const references = scopes.flatMap((scope) => scope.references);
  const needs = new Map(
    definitions.map((definition) => {
      const own = references.filter(({ identifier }) => holds(definition, identifier));
      const variables = own.flatMap(({ resolved }): Variable[] => (resolved ? [resolved] : []));
      const isNeeded = (other: Definition): boolean =>
        other.node.type === 'AssignmentExpression'
          ? (!other.name ||
              text.slice(definition.node.start, definition.node.end).includes(`.${other.name}(`)) &&
            own.some(
              ({ identifier, resolved }) =>
                identifier.name === rootOf((other.node as AnyNode & { left: AnyNode }).left) &&
                !resolved?.identifiers.some((id) => holds(definition, id)),
            )
          : variables.some(({ identifiers }) => identifiers.some((id) => holds(other, id)));
      return [definition, definitions.filter((other) => other !== definition && isNeeded(other))];
    }),
  );

  const signatureOf = (
    definition: Definition,
    name: string,
    value: AnyNode & FunctionNode,
  ): Signature => {
    const needed = definitions.filter(
      Set.prototype.has.bind(reachable([definition], (one) => needs.get(one)!)),
    );
    const neededCode = needed.map(({ node, keyword }) => `${keyword} ${codeOf(node)}`).join('\n');
    const gaps = [...needed, undefined].map((next, k): Edit => {
      const [start, end, breaks] = blank(text, [
        needed[k - 1]?.node.end ?? 0,
        next?.node.start ?? text.length,
      ]);
      return [start, end, `;${breaks}${next?.keyword ?? ''} `];
    });
    const returns = [...nodesIn(value.body, (node) => !isFunction(node))].some(
      (node) => node.type === 'ReturnStatement' && node.argument,
    );
    return {
      ...(name === UNNAMED ? { name: stem, callee: name } : { name }),
      parameters: parametersOf(value, text),
      returns: returns || value.expression || value.generator ? {} : undefined,
      uses: needed.flatMap((other) =>
        other === definition ? [] : [other.name ?? [], methodsOf(other).map(([key]) => key)].flat(),
      ),
      code: value.id ? codeOf(value) : `${name}() ${codeOf(value.body)}`,
      neededCode,
      callsOtherFiles: /\bimport\b|\brequire\(/.test(neededCode),
      isThreaded: false,
      looseLimit: looseLimitOf(needed, neededCode, code),
      edits: gaps,
    };
  };
  const functions = definitions.flatMap((definition): Signature[] => {
    const { name, value } = definition;
    if (name && isFunction(value)) return [signatureOf(definition, name, value)];
    const methods = methodsOf(definition).map(([key, method]) =>
      signatureOf(definition, key, method),
    );
    const parameters = methods.find((one) => one.name === 'constructor')?.parameters ?? [];
    return methods.map((method) => ({ ...method, owner: { maker: `new ${name}`, parameters } }));
  });
  const exported = defaultExportOf(program);
  const spelt = functions.find(({ name }) => name === SPELT);
  const constants = definitions.flatMap(({ name, value }): [string, Span[]][] =>
    name && value && !isFunction(value) && value.type !== 'ClassDeclaration'
      ? [[name, [[value.start, value.end]]]]
      : [],
  );
  return {
    hasEntryPoint: hasDefaultExport(program, text),
    entryFunction: exported === UNNAMED ? stem : exported,
    code,
    functions: functions.filter((one) => one !== spelt),
    spelt,
    constants: Object.fromEntries(constants),
  };
}
