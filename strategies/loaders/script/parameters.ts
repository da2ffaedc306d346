// What a JavaScript function's arguments are, told from how it uses them.
import type { AnyNode, Function as FunctionNode, Pattern } from 'acorn';
import type { Kind, Parameter } from '../survey.js';

const PAIRS = ['x y', 're im', 'real imag', 'real imaginary', 'r i', 'a b'].map(
  (pair) => pair.split(' ') as [string, string],
);

/** The node and all under it. With `enters`, only under those nodes for which it holds. */
export function* nodesIn(
  node: AnyNode,
  enters: (node: AnyNode) => boolean = () => true,
): Generator<AnyNode> {
  yield node;
  for (const child of Object.values(node).flat() as (AnyNode | null)[])
    if (typeof child?.type === 'string') yield* enters(child) ? nodesIn(child, enters) : [child];
}

export function isFunction(node?: AnyNode | null): node is AnyNode & FunctionNode {
  return !!node && /Function(Declaration|Expression)$/.test(node.type);
}

function keysOf(pattern: Pattern): string[] {
  if (pattern.type === 'ArrayPattern') return ['0', '1'];
  if (pattern.type !== 'ObjectPattern') return [];
  return pattern.properties.flatMap((p) =>
    p.type === 'Property' && p.key.type === 'Identifier' ? [p.key.name] : [],
  );
}

/** `keys` are what it reads from the argument: names, numbers, or '' for an index that varies. */
function shapeFrom(keys: readonly string[]): Pick<Parameter, 'kind' | 'fields'> | undefined {
  const fields = PAIRS.find((pair) => pair.every((key) => keys.includes(key)));
  if (fields) return { kind: 'pair', fields };
  if (keys.some((key) => ['', 'length', 'map', 'fill'].includes(key))) return { kind: 'array' };
  return keys.includes('0') && keys.includes('1') ? { kind: 'pair' } : undefined;
}

export function parametersOf(fn: AnyNode & FunctionNode, text: string): Parameter[] {
  const nodes = [...nodesIn(fn.body)];
  return fn.params.map((declared, k) => {
    const pattern = declared.type === 'AssignmentPattern' ? declared.left : declared;
    const fallback =
      declared.type === 'AssignmentPattern'
        ? text.slice(declared.right.start, declared.right.end)
        : undefined;
    if (pattern.type !== 'Identifier') {
      const shape = shapeFrom(keysOf(pattern));
      return { name: shape ? 'point' : `argument ${k + 1}`, ...shape, fallback };
    }
    const isIt = (node?: AnyNode | null): boolean =>
      node?.type === 'Identifier' && node.name === pattern.name;
    const isElement = (node: AnyNode): boolean =>
      node.type === 'MemberExpression' &&
      node.computed &&
      (isIt(node.object) || isElement(node.object));
    const keys = nodes.flatMap((node) => {
      if (node.type === 'VariableDeclarator' && isIt(node.init)) return keysOf(node.id);
      if (node.type !== 'MemberExpression' || !isIt(node.object)) return [];
      const key = text.slice(node.property.start, node.property.end);
      return [!node.computed || /^\d$/.test(key) ? key : ''];
    });
    // A limit that is compared with a plain variable counts steps. One beside a sum is a radius.
    const rivals = nodes.flatMap((node) =>
      node.type === 'BinaryExpression' && /^[<>]/.test(node.operator)
        ? isIt(node.right)
          ? [node.left]
          : isIt(node.left)
            ? [node.right]
            : []
        : [],
    );
    const kinds = rivals.map(({ type }): Kind =>
      /Identifier|Update/.test(type) ? 'integer' : 'real',
    );
    const isLimit = /^(limit|threshold|bound|max|cutoff)$/i.test(pattern.name);
    const isWritten = nodes.some(
      (node) =>
        (node.type === 'AssignmentExpression' && isElement(node.left)) ||
        (node.type === 'UpdateExpression' && isElement(node.argument)),
    );
    return {
      name: pattern.name,
      kind: isLimit ? kinds[0] : undefined,
      ...shapeFrom(keys),
      isWritten,
      fallback,
    };
  });
}
