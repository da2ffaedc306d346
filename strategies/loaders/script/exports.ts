// What a JavaScript file exports as its default, which may be our entry point.
import type { AnyNode, Program } from 'acorn';
import { isDefault, UNNAMED } from './definitions.js';
import { isFunction, nodesIn } from './parameters.js';

export function hasDefaultExport(program: Program, text: string): boolean {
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

/** The name of the definition that it exports, if it is plainly one. */
export function defaultExportOf(program: Program): string | undefined {
  for (const node of nodesIn(program, (child) => !isFunction(child))) {
    const value =
      node.type === 'ExportDefaultDeclaration'
        ? node.declaration
        : node.type === 'AssignmentExpression' && isDefault(node.left)
          ? node.right
          : node.type === 'ExportSpecifier' &&
            'name' in node.exported &&
            node.exported.name === 'default' &&
            node.local;
    if (!value) continue;
    if (value.type === 'Identifier') return value.name;
    if (isFunction(value))
      return (value.type === 'FunctionDeclaration' && value.id?.name) || UNNAMED;
  }
  return undefined;
}
