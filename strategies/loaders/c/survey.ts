// The functions of a C or C++ file, and what each of them needs of it.
import { type Parameter, type Signature, type Span, type Survey } from '../survey.js';
import { childrenOf, declaratorsOf, type Node, parse, typeOf, within } from './parse.js';
import { A_GLOBAL_LIMIT, plainName } from '../names.js';
import {
  codeOf,
  editsKeeping,
  isOptional,
  type Item,
  itemsOf,
  keptFor,
  named,
  nameIn,
  spanOf,
  usedBy,
} from './items.js';
import { identifiersIn, startsThreads } from './names.js';

interface File {
  readonly text: string;
  readonly items: readonly Item[];
  /** Those of the headers that it includes by a relative path. */
  readonly inHeaders: readonly Item[];
}

/** A global limit that the kernel reads, and that main sets. */
function looseLimitOf(used: readonly Item[], { items }: File): Signature['looseLimit'] {
  for (const { node, names, code } of used.filter((item) => item.node.type === 'declaration')) {
    const name = names.find((one) => A_GLOBAL_LIMIT.test(plainName(one)));
    if (!name || /\bconst/.test(code) || within(node, 'function_declarator').length > 0) continue;
    const setting = new RegExp(
      String.raw`(?<!\w\s+|[\w.>])${name}\s*=(?!=)[^;]*;|&\s*${name}\b`,
      'g',
    );
    const settingsIn = (some: readonly Item[]): string[] =>
      some.flatMap(
        (item) => (item.definition && item.code.replace(/\belse\s/g, ';').match(setting)) || [],
      );
    const first = new RegExp(String.raw`\b${name}\s*=[^,;]*`).exec(code)?.[0];
    const inMain = settingsIn(first ? usedBy(items, ['main']) : items);
    if (inMain.length === 0 || settingsIn(used).length > 0) continue;
    const values = [...inMain, `${first};`].map((text) => /[=:]\s*(\d+)\s*;/.exec(text)?.[1]);
    return { name, value: Number(values.find(Boolean)) || undefined };
  }
  return undefined;
}

/** What any code gets that mentions these names. */
function needsOf(
  names: readonly string[],
  file: File,
): Omit<Signature, 'name' | 'parameters' | 'code'> {
  const { items, inHeaders, text } = file;
  const used = usedBy(
    items,
    names.flatMap((name) => [name, ...methodsCalled(name, items)]),
  );
  const neededCode = used.map(({ code }) => code).join('\n');
  const isDeclared = (name: string): boolean =>
    named([...items, ...inHeaders], [name]).some(
      ({ node }) => within(node, 'function_declarator').length > 0,
    );
  const calls = Array.from(neededCode.matchAll(/(\w+)\s*\(/g), ([, name]) => name);
  return {
    uses: used
      .filter(({ definition }) => definition)
      .map((item) => item.names[0].replace(/.*::/, '')),
    neededCode,
    callsOtherFiles: [...calls, ...names].some(
      (name) => isDeclared(name) && !named(used, [name]).some(({ definition }) => definition),
    ),
    isThreaded: startsThreads(neededCode),
    looseLimit: looseLimitOf(used, file),
    edits: editsKeeping(keptFor(items, names), items, text),
  };
}

/** The full names of the methods of this name that are defined outside their classes. */
function methodsCalled(name: string, items: readonly Item[]): string[] {
  return items.flatMap(({ names }) => names.filter((one) => one.endsWith(`::${name}`)));
}

function parametersOf(definition: Node, expand: (type: string) => string): Parameter[] {
  const declarator = declaratorsOf(definition.childForFieldName('declarator')).find(
    (d) => d.type === 'function_declarator',
  );
  return childrenOf(declarator?.childForFieldName('parameters') ?? definition)
    .filter((node) => node.type.endsWith('parameter_declaration') && node.text !== 'void')
    .map((node, k): Parameter => {
      const name = nameIn(node.childForFieldName('declarator')) || `argument ${k + 1}`;
      // A pointer to one struct is no array, and only an expression can make that struct.
      const isOneStruct =
        /^\w+$/.test(name) && new RegExp(String.raw`\b${name}\s*->`).test(codeOf(definition));
      const type: Omit<Parameter, 'name'> = isOneStruct ? { kind: 'object' } : typeOf(node, expand);
      return {
        name,
        ...type,
        isWritten: type.kind === 'array' && !/\bconst\b/.test(codeOf(node)),
        fallback: node.childForFieldName('default_value')?.text,
      };
    });
}

/** How a picture that is returned must be given back. One that is static, or a global, must not. */
function releaseIn(code: string, neededCode: string): 'free' | 'delete[]' | undefined {
  const [own, needed] = [code.replace(/^[^{]*/, ''), neededCode].map((text) =>
    text.replace(/"(\\.|[^"\\])*"/g, ''),
  );
  const returned = /\breturn\s+(\w+)\s*;[^;]*$/.exec(own)?.[1];
  const isLocal = new RegExp(String.raw`[\w*]\s*[*\s]\s*${returned}\s*=`).test(own);
  if (!isLocal || /\bstatic\b/.test(own)) return undefined;
  const [byMalloc, byNew] = [/\b[mc]alloc\s*\(/, /\bnew\s+[\w:<> *]+\[/].map((way) =>
    way.test(needed),
  );
  return byMalloc === byNew ? undefined : byMalloc ? 'free' : 'delete[]';
}

/** `item` is the function itself, or the class that holds it. */
function signatureOf(definition: Node, item: Item, file: File): Signature {
  const fullName = nameIn(definition.childForFieldName('declarator'));
  const [, outside, name] = /^(?:(.*)::)?(.*)$/s.exec(fullName)!;
  const maker = item.definition ? outside : item.names[0];
  const expand = (type: string): string =>
    [
      type,
      ...named([...file.items, ...file.inHeaders], identifiersIn(type))
        .filter((one) => !isOptional(one))
        .map(({ code }) => code),
    ].join(' ');
  const [needs, code, returned] = [
    needsOf(item.names, file),
    codeOf(definition),
    typeOf(definition, expand),
  ];
  return {
    ...needs,
    name,
    callee: item.scope + name,
    owner: maker ? { maker: item.scope + maker, parameters: [] } : undefined,
    parameters: parametersOf(definition, expand),
    returns:
      returned.type === 'void' && !returned.container
        ? undefined
        : { ...returned, release: releaseIn(code, needs.neededCode) },
    uses: needs.uses.filter((other) => other !== name),
    code,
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

export async function surveyC(text: string, headers = '', expression?: string): Promise<Survey> {
  const root = await parse(text);
  const items = itemsOf(root);
  const file = { text, items, inHeaders: itemsOf(await parse(headers)) };
  const all = items
    .filter(({ names }) => !['main', 'mandelbench_compute'].includes(names[0]))
    .flatMap((item) =>
      (item.definition
        ? [item.definition]
        : /^(class|struct)_/.test(item.node.type)
          ? within(item.node, 'function_definition')
          : []
      ).map((definition) => signatureOf(definition, item, file)),
    )
    .filter(({ name }) => /^\w+$/.test(name));
  const functions = all.map(({ owner, ...signature }) => {
    const made = all.find(({ name }) => owner?.maker.endsWith(name));
    return { ...signature, owner: owner && { ...owner, parameters: made?.parameters ?? [] } };
  });
  const code = codeOf(root);
  // Its entry point may be in a file that it includes.
  const isForUs =
    /#\s*include\s*["<]mandelbench\.h/.test(code) || /\bmandelbench_compute\b/.test(code + headers);
  return {
    hasEntryPoint:
      isForUs || (!items.some(({ definition }) => definition) && /#\s*include\s*"/.test(code)),
    code,
    functions,
    constants: constantsOf(root, items, text),
    spelt:
      expression === undefined
        ? undefined
        : {
            name: 'expression',
            parameters: [],
            code: expression,
            ...needsOf(identifiersIn(expression), file),
          },
  };
}
