// The definitions of a C or C++ file, and which of them some code needs.
import { applyEdits, blank, type Edit, reachable, type Span } from '../survey.js';
import { childrenOf, declaratorsOf, type Node, within } from './parse.js';
import { identifiersIn } from './names.js';

const CONTAINERS =
  /^(namespace_definition|declaration_list|linkage_specification|preproc_(if|el).*)$/;
const MACROS = ['preproc_def', 'preproc_function_def'];

/** A definition at the top of the file, or in one of its namespaces. */
export interface Item {
  readonly node: Node;
  readonly names: readonly string[];
  /** Without its comments. */
  readonly code: string;
  readonly mentions: ReadonlySet<string>;
  /** The function_definition, if it is one. */
  readonly definition?: Node;
  readonly scope: string;
}

export const spanOf = (node: Node): Span => [node.startIndex, node.endIndex];
export const nameIn = (declarator: Node | null): string =>
  declaratorsOf(declarator).at(-1)?.text ?? '';

export function codeOf(node: Node): string {
  const comments = within(node, 'comment').map(({ startIndex, endIndex }): Edit => [
    startIndex - node.startIndex,
    endIndex - node.startIndex,
    ' ',
  ]);
  // The parser leaves a comment at the end of a #define inside its value.
  return node.type === 'comment'
    ? ''
    : applyEdits(node.text, comments).replace(/^(\s*#.*?)\/\/.*/gm, '$1');
}

export function itemsOf(parent: Node, scope = ''): Item[] {
  return childrenOf(parent).flatMap((node) => {
    const space = node.type === 'namespace_definition' && node.childForFieldName('name')?.text;
    if (CONTAINERS.test(node.type)) return itemsOf(node, space ? `${scope}${space}::` : scope);
    const inner = node.type === 'template_declaration' ? childrenOf(node).at(-1)! : node;
    const declares = ['function_definition', 'declaration', 'type_definition'].includes(inner.type);
    const names = declares ? inner.childrenForFieldName('declarator').map(nameIn) : [];
    if (!declares) names.push(inner.childForFieldName('name')?.text ?? '');
    const code = codeOf(node);
    const definition = inner.type === 'function_definition' ? inner : undefined;
    return [{ node, names, code, mentions: new Set(identifiersIn(code)), definition, scope }];
  });
}

/** Functions and variables may go. Types, macros, operators and methods always stay. */
export function isOptional({ node, names, definition }: Item): boolean {
  const definesType = node.childForFieldName('type')?.childForFieldName('body');
  const isPlain = names.length > 0 && names.every((name) => /^\w+$/.test(name));
  return isPlain && (!!definition || (node.type === 'declaration' && !definesType));
}

export function named(items: readonly Item[], names: Iterable<string>): Item[] {
  return [...names].flatMap((name) => items.filter((item) => item.names.includes(name)));
}

/** The items that these names lead to, directly or not. */
export function usedBy(items: readonly Item[], names: Iterable<string>): Item[] {
  return [...reachable(named(items, names), ({ mentions }) => named(items, mentions))];
}

/** Those, and the ones that stay in any case, with all that they lead to. */
export function keptFor(items: readonly Item[], names: Iterable<string>): Item[] {
  const always = items.filter((item) => !isOptional(item) && !MACROS.includes(item.node.type));
  return [
    ...new Set([
      ...always,
      ...usedBy(items, [...names, ...always.flatMap(({ mentions }) => [...mentions])]),
    ]),
  ];
}

export function editsKeeping(kept: readonly Item[], items: readonly Item[], text: string): Edit[] {
  return items
    .filter((item) => isOptional(item) && !kept.includes(item))
    .map(({ node }) => blank(text, spanOf(node)));
}
