// Parses C and C++ with tree-sitter, and reads declarations from its tree.
import { createRequire } from 'node:module';
import type * as TreeSitter from '@vscode/tree-sitter-wasm';
import type { Parameter } from '../survey.js';

export type Node = TreeSitter.Node;

let parser: Promise<TreeSitter.Parser> | undefined;

async function startParser(): Promise<TreeSitter.Parser> {
  const require = createRequire(import.meta.url);
  const { Parser, Language } = require('@vscode/tree-sitter-wasm') as typeof TreeSitter;
  await Parser.init();
  const grammar = await Language.load(
    require.resolve('@vscode/tree-sitter-wasm/wasm/tree-sitter-cpp.wasm'),
  );
  return new Parser().setLanguage(grammar);
}

/** The grammar is that of C++, which lacks C's "double complex". As one word, that is a type's name. */
export async function parse(text: string): Promise<Node> {
  const joined = text.replace(
    /\b((long +)?(double|float) +(_C|c)omplex|(_C|c)omplex +(double|float))\b/g,
    (type) => type.replaceAll(' ', '$'),
  );
  return (await (parser ??= startParser())).parse(joined)!.rootNode;
}

export const childrenOf = (node: Node): Node[] =>
  node.namedChildren.filter((child) => child !== null);

export const within = (node: Node, ...types: string[]): Node[] =>
  node.descendantsOfType(types).filter((found) => found !== null);

/** The declarators from the outermost to the name: in `int *f(void)`, a pointer, a function and f. */
export function declaratorsOf(declarator: Node | null | undefined): Node[] {
  if (!declarator) return [];
  if (!declarator.type.endsWith('declarator')) return [declarator];
  return [
    declarator,
    ...declaratorsOf(declarator.childForFieldName('declarator') ?? childrenOf(declarator).at(-1)),
  ];
}

/** The type of a parameter, or the one that a function returns. `expand` sees through typedefs. */
export function typeOf(
  declaration: Node,
  expand: (type: string) => string,
): Omit<Parameter, 'name'> {
  const type = (declaration.childForFieldName('type')?.text ?? 'int').replaceAll('$', ' ');
  const chain = declaratorsOf(declaration.childForFieldName('declarator'));
  const depth = (kind: string): number =>
    chain.filter((node) => node.type === `${kind}_declarator`).length;
  const [, outer, element] =
    /^(?:std::)?vector\s*<\s*((?:std::)?vector\s*<)?\s*(.*?)\s*>$/s.exec(type) ?? [];
  if (element)
    return {
      kind: 'array',
      type: outer ? element.replace(/\s*>$/, '') : element,
      container: outer ? 'vectors' : 'vector',
    };
  if (depth('pointer') + depth('array') > 0) {
    const isRows = depth('pointer') === 2 && depth('array') === 0;
    return { kind: 'array', type, container: isRows ? 'rows' : 'pointer' };
  }
  const plain = expand(type);
  if (/struct|class|pair|array|tuple/.test(plain)) return { kind: 'pair', type };
  if (/complex/i.test(plain)) return { kind: 'complex', type };
  if (/\b(double|float)\b/.test(plain)) return { kind: 'real', type };
  return {
    kind: /int|long|short|char|size_t|unsigned|bool/.test(plain) ? 'integer' : undefined,
    type,
  };
}
