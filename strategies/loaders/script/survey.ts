// The functions of a JavaScript file, and the definitions that each of them needs.
import { type AnyNode, parse, type Program } from 'acorn';
import { analyze, type Variable } from 'eslint-scope';
import {
  blank,
  type Edit,
  ONLY_ENTRY_POINT,
  reachable,
  type Signature,
  type Span,
  type Survey,
} from '../survey.js';
import { isFunction, nodesIn, parametersOf } from './parameters.js';

/** A declaration that is in no named function: at the top, or in a wrapper such as window.onload's. */
interface Definition {
  /** The function, class, declarator, assignment or import. */
  readonly node: AnyNode;
  /** What stands before it when it is taken out alone, such as "const". */
  readonly keyword: string;
  readonly name?: string;
  readonly value?: AnyNode | null;
}

function parseEither(text: string): Program | undefined {
  for (const sourceType of ['script', 'module'] as const) {
    try {
      return parse(text, {
        ecmaVersion: 'latest',
        sourceType,
        ranges: true,
        allowReturnOutsideFunction: true,
      });
    } catch {
      // Loading the file will say what is wrong with it, in Node's own words.
    }
  }
  return undefined;
}

function definitionsIn(statements: readonly AnyNode[]): Definition[] {
  return statements.flatMap((statement): Definition[] => {
    const node = (
      statement.type === 'ExportNamedDeclaration' || statement.type === 'ExportDefaultDeclaration'
        ? statement.declaration
        : statement
    ) as AnyNode | null;
    switch (node?.type) {
      case 'ImportDeclaration':
        return [{ node, keyword: '' }];
      case 'FunctionDeclaration':
      case 'ClassDeclaration':
        return node.id ? [{ node, keyword: '', name: node.id.name, value: node }] : [];
      case 'VariableDeclaration':
        return node.declarations.map((one) => ({
          node: one,
          keyword: node.kind,
          name: one.id.type === 'Identifier' ? one.id.name : undefined,
          value: one.init,
        }));
      case 'ExpressionStatement': {
        const { expression } = node;
        const exported =
          expression.type === 'AssignmentExpression' && exportedName(expression.left);
        if (exported)
          return [
            {
              node: expression,
              keyword: `var ${exported} =`,
              name: exported,
              value: expression.right,
            },
          ];
        if (
          expression.type === 'AssignmentExpression' &&
          !/^(window|self|document|on[a-z]+)$/.test(rootOf(expression.left) ?? 'self')
        )
          return [{ node: expression, keyword: '' }];
        const wrappers = [...nodesIn(expression, (child) => !isFunction(child))].filter(isFunction);
        return wrappers.flatMap(({ body }) =>
          body.type === 'BlockStatement' ? definitionsIn(body.body) : [],
        );
      }
      default:
        return [];
    }
  });
}

/** The NAME of exports.NAME or module.exports.NAME. */
function exportedName(node: AnyNode): string | undefined {
  const isExport =
    node.type === 'MemberExpression' && /^(exports|module)$/.test(rootOf(node) ?? '');
  const name = isExport && node.property.type === 'Identifier' ? node.property.name : undefined;
  return name === 'exports' ? undefined : name;
}

function rootOf(node: AnyNode): string | undefined {
  return node.type === 'MemberExpression'
    ? rootOf(node.object)
    : node.type === 'Identifier'
      ? node.name
      : undefined;
}

function hasDefaultExport(program: Program, text: string): boolean {
  const isOurs = (node: AnyNode): boolean => {
    if (node.type === 'CallExpression')
      return /^Object\.(assign|defineProperty)\(\s*(module\.)?exports,[^]*\b(default|open)\b/.test(
        text.slice(node.start, node.end),
      );
    if (node.type === 'ExportSpecifier')
      return /default["']?$/.test(text.slice(node.start, node.end));
    if (node.type !== 'AssignmentExpression') return node.type === 'ExportDefaultDeclaration';
    const target = text.slice(node.left.start, node.left.end);
    if (/^(module\.)?exports\W+(default|open)\W*$/.test(target)) return true;
    const keys =
      node.right.type === 'ObjectExpression'
        ? node.right.properties.map((p) => text.slice(p.start, p.end))
        : ['open'];
    return (
      target === 'module.exports' &&
      keys.some((key) => /^(\.\.\.|(async\s+)?["']?(open|default)\b)/.test(key))
    );
  };
  return [...nodesIn(program)].some(isOurs);
}

export function surveyScript(text: string): Survey {
  const program = parseEither(text);
  if (!program) return ONLY_ENTRY_POINT;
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

  const functions = definitions.flatMap((definition): Signature[] => {
    const { name, value } = definition;
    if (!name || !isFunction(value)) return [];
    const needed = definitions.filter(
      Set.prototype.has.bind(reachable([definition], (one) => needs.get(one)!)),
    );
    const nodes = needed.flatMap(({ node }) => [...nodesIn(node)]);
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
    return [
      {
        name,
        parameters: parametersOf(value, text),
        returns: returns || value.expression || value.generator ? {} : undefined,
        uses: needed.flatMap((other) => (other !== definition && other.name) || []),
        hasLoop: nodes.some(
          (node) =>
            /^(For|While|DoWhile)/.test(node.type) ||
            (node.type === 'CallExpression' && rootOf(node.callee) === name),
        ),
        isThreaded: false,
        edits: gaps,
      },
    ];
  });
  const constants = definitions.flatMap(({ name, value }): [string, Span[]][] =>
    name && value && !isFunction(value) && value.type !== 'ClassDeclaration'
      ? [[name, [[value.start, value.end]]]]
      : [],
  );
  return {
    hasEntryPoint: hasDefaultExport(program, text),
    functions,
    constants: Object.fromEntries(constants),
  };
}
