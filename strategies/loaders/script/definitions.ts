// The declarations of a JavaScript file that can be taken out of it alone.
import type { AnyNode, FunctionExpression } from 'acorn';
import { isFunction, nodesIn } from './parameters.js';

/** A declaration that is in no named function: at the top, or in a wrapper such as window.onload's. */
export interface Definition {
  /** The function, class, declarator, assignment or import. */
  readonly node: AnyNode;
  /** What stands before it when it is taken out alone, such as "const". */
  readonly keyword: string;
  readonly name?: string;
  readonly value?: AnyNode | null;
}

/** What we call a function that is exported as the default, and has no name. */
export const UNNAMED = 'mb_default';

const unnamed = (node: AnyNode): Definition[] => [
  { node, keyword: `var ${UNNAMED} =`, name: UNNAMED, value: node },
];

export function definitionsIn(statements: readonly AnyNode[]): Definition[] {
  return statements.flatMap((statement): Definition[] => {
    const node = (
      statement.type === 'ExportNamedDeclaration' || statement.type === 'ExportDefaultDeclaration'
        ? statement.declaration
        : statement
    ) as AnyNode | null;
    if (statement.type === 'ExportDefaultDeclaration' && isFunction(node) && !node.id)
      return unnamed(node);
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
        if (
          expression.type === 'AssignmentExpression' &&
          isDefault(expression.left) &&
          isFunction(expression.right)
        )
          return unnamed(expression.right);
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

/** Whether this is module.exports or exports.default. */
export function isDefault(node: AnyNode): boolean {
  const isExport =
    node.type === 'MemberExpression' && /^(exports|module)$/.test(rootOf(node) ?? '');
  return (
    isExport &&
    node.property.type === 'Identifier' &&
    /^(exports|default)$/.test(node.property.name)
  );
}

/** The NAME of exports.NAME or module.exports.NAME. */
function exportedName(node: AnyNode): string | undefined {
  const isExport =
    node.type === 'MemberExpression' && /^(exports|module)$/.test(rootOf(node) ?? '');
  const name = isExport && node.property.type === 'Identifier' ? node.property.name : undefined;
  return isDefault(node) ? undefined : name;
}

export function rootOf(node: AnyNode): string | undefined {
  return node.type === 'MemberExpression'
    ? rootOf(node.object)
    : node.type === 'Identifier'
      ? node.name
      : undefined;
}

/** Those of a class, each with its name. */
export function methodsOf({ value }: Definition): [string, FunctionExpression][] {
  if (value?.type !== 'ClassDeclaration') return [];
  return value.body.body.flatMap((member): [string, FunctionExpression][] =>
    member.type === 'MethodDefinition' && member.key.type === 'Identifier'
      ? [[member.key.name, member.value]]
      : [],
  );
}
