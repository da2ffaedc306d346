// The functions of a C or C++ file, and what each of them needs of it.
import {
  blank,
  type Edit,
  type Parameter,
  reachable,
  type Signature,
  type Span,
  type Survey,
} from '../survey.js';
import { childrenOf, declaratorsOf, type Node, parse, typeOf, within } from './parse.js';

const CONTAINERS =
  /^(namespace_definition|declaration_list|linkage_specification|preproc_(if|el).*)$/;
const LOOPS = [
  'for_statement',
  'while_statement',
  'do_statement',
  'for_range_loop',
  'goto_statement',
];
const MACROS = ['preproc_def', 'preproc_function_def'];

/** A definition at the top of the file, or in one of its namespaces. */
interface Item {
  readonly node: Node;
  readonly names: readonly string[];
  readonly mentions: ReadonlySet<string>;
  /** The function_definition, if it is one. */
  readonly definition?: Node;
  readonly scope: string;
}

const spanOf = (node: Node): Span => [node.startIndex, node.endIndex];
const nameIn = (declarator: Node | null): string => declaratorsOf(declarator).at(-1)?.text ?? '';
const identifiersIn = (text: string): string[] => text.match(/[A-Za-z_]\w*/g) ?? [];

function itemsOf(parent: Node, scope = ''): Item[] {
  return childrenOf(parent).flatMap((node) => {
    const space = node.type === 'namespace_definition' && node.childForFieldName('name')?.text;
    if (CONTAINERS.test(node.type)) return itemsOf(node, space ? `${scope}${space}::` : scope);
    const inner = node.type === 'template_declaration' ? childrenOf(node).at(-1)! : node;
    const declares = ['function_definition', 'declaration', 'type_definition'].includes(inner.type);
    const names = declares ? inner.childrenForFieldName('declarator').map(nameIn) : [];
    if (!declares) names.push(inner.childForFieldName('name')?.text ?? '');
    const code =
      node.type === 'comment'
        ? ''
        : node.text.replace(/\/\/.*|\/\*.*?\*\//gs, (c) =>
            c.startsWith('//') ? c.replace(/.*/, '') : '',
          );
    const definition = inner.type === 'function_definition' ? inner : undefined;
    return [{ node, names, mentions: new Set(identifiersIn(code)), definition, scope }];
  });
}

/** Functions and variables may go. Types, macros, operators and methods always stay. */
function isOptional({ node, names, definition }: Item): boolean {
  const definesType = node.childForFieldName('type')?.childForFieldName('body');
  const isPlain = names.length > 0 && names.every((name) => /^\w+$/.test(name));
  return isPlain && (!!definition || (node.type === 'declaration' && !definesType));
}

/** A missing header, such as that of a window library, matters only if the kernel uses it. */
function includeIfThere(node: Node): Edit {
  const path = node.childForFieldName('path')!.text;
  const lines = [
    `#if __has_include(${path})`,
    `#include ${path}`,
    '#endif',
    `#line ${node.endPosition.row + 1}`,
  ];
  return [...spanOf(node), `${lines.join('\n')}\n`];
}

function signatureOf(item: Item, items: readonly Item[], text: string): Signature {
  const definition = item.definition!;
  const [name] = item.names;
  const named = (some: Iterable<string>): Item[] =>
    [...some].flatMap((n) => items.filter(({ names }) => names.includes(n)));
  const typeItems = (type: string): Item[] =>
    named(identifiersIn(type)).filter((other) => !isOptional(other));
  const expand = (type: string): string =>
    [type, ...typeItems(type).map(({ node }) => node.text)].join(' ');
  const used = [...reachable([item], ({ mentions }) => named(mentions))];
  const always = items.filter((other) => !isOptional(other) && !MACROS.includes(other.node.type));
  const needed = reachable([...used, ...always], ({ mentions }) => named(mentions));

  const declarator = declaratorsOf(definition.childForFieldName('declarator')).find(
    (d) => d.type === 'function_declarator',
  );
  const parameters = childrenOf(declarator?.childForFieldName('parameters') ?? definition)
    .filter((node) => node.type.endsWith('parameter_declaration') && node.text !== 'void')
    .map((node, k): Parameter => {
      const type = typeOf(node, expand);
      return {
        name: nameIn(node.childForFieldName('declarator')) || `argument ${k + 1}`,
        ...type,
        isWritten: type.kind === 'array' && !/\bconst\b/.test(node.text),
        fallback: node.childForFieldName('default_value')?.text,
      };
    });
  const returned = typeOf(definition, expand);
  const body = definition.childForFieldName('body')?.text ?? '';
  const release = /\b(malloc|calloc)\b/.test(body)
    ? 'free'
    : /\bnew\b/.test(body)
      ? 'delete[]'
      : undefined;
  return {
    name,
    callee: item.scope + name,
    parameters,
    returns:
      returned.type === 'void' && !returned.container
        ? undefined
        : { ...returned, release: /\bstatic\b/.test(body) ? undefined : release },
    uses: used.filter((other) => other.definition && other !== item).map(({ names }) => names[0]),
    hasLoop:
      used.some(({ node }) => within(node, ...LOOPS).length > 0) ||
      identifiersIn(body).includes(name),
    isThreaded: used.some(({ node }) => /#\s*pragma\s+omp\s+parallel/.test(node.text)),
    edits: [
      ...items
        .filter((other) => isOptional(other) && !needed.has(other))
        .map(({ node }) => blank(text, spanOf(node))),
      ...items
        .filter(({ node }) => node.type === 'preproc_include')
        .map(({ node }) => includeIfThere(node)),
    ],
  };
}

function constantsOf(root: Node, items: readonly Item[], text: string): Survey['constants'] {
  const constants = new Map<string, Span[]>();
  const add = (name: string, ...spans: Span[]): unknown =>
    constants.set(name, [...(constants.get(name) ?? []), ...spans]);
  // A macro that the file only tests, or uses and leaves to the command line, has no place in it.
  const tests = within(root, 'preproc_ifdef', 'preproc_if').flatMap((node) =>
    identifiersIn(childrenOf(node)[0].text),
  );
  const hasOwnHeaders = /#\s*include\s*"(?!mandelbench)/.test(text);
  const capitals = hasOwnHeaders
    ? []
    : items
        .flatMap(({ mentions }) => [...mentions])
        .filter((name) => /^[A-Z][A-Z\d_]+$/.test(name));
  for (const name of [...tests, ...capitals]) add(name);
  for (const node of within(root, 'preproc_def')) {
    const [name, value] = ['name', 'value'].map((field) => node.childForFieldName(field));
    add(name!.text, value ? spanOf(value) : [name!.endIndex, name!.endIndex]);
  }
  for (const { node } of items.filter((item) => item.node.type === 'declaration')) {
    for (const declarator of childrenOf(node).filter(({ type }) => type === 'init_declarator')) {
      const value = declarator.childForFieldName('value')!;
      if (!value.type.endsWith('list')) add(nameIn(declarator), spanOf(value));
    }
  }
  return Object.fromEntries(constants);
}

export async function surveyC(text: string): Promise<Survey> {
  const root = await parse(text);
  const items = itemsOf(root);
  const hasEntryPoint = items.some(({ mentions }) => mentions.has('mandelbench_compute'));
  const functions = items
    .filter(
      (item) =>
        item.definition &&
        isOptional(item) &&
        !['main', 'mandelbench_compute'].includes(item.names[0]),
    )
    .map((item) => signatureOf(item, items, text));
  // Its entry point may be in a file that it includes.
  const isForUs =
    /#\s*include\s*["<]mandelbench\.h/.test(text) ||
    (functions.length === 0 && /#\s*include\s*"/.test(text));
  return {
    hasEntryPoint: hasEntryPoint || isForUs,
    functions,
    constants: constantsOf(root, items, text),
  };
}
