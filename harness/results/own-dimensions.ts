// The dimensions that reach only the user's own files.
import { splitFlags } from '../../system/flags.js';
import { distinct, uniqueBy } from '../../system/lists.js';
import { combinationsOf, itemsOf } from '../settings/named.js';
import { refuse, toNumber } from '../settings/values.js';
import type { Dimension } from './dimension.js';
import type { Identity } from './schema.js';
import { masked, unmasked } from './passwords.js';

/** The page bundles this file, so it cannot ask node:os. */
const homedir = (): string => process.env.HOME ?? process.env.USERPROFILE ?? '~';

/** Results get published, so a value is kept with ~ for the home folder and with no password. */
function folded(text: string, name?: string): string {
  const home = homedir();
  const short =
    home.length > 1 ? text.replaceAll(`${home}/`, '~/').replaceAll(`${home}\\`, '~\\') : text;
  return masked(short, name);
}

/** The value as the kernel gets it. */
function unfolded(text: string, name?: string): string {
  return unmasked(text, name).replace(/(?<=^|[\s:;="']|(?:^|\s)-\w)~(?=[\\/])/g, () => homedir());
}

/** The build and the variables of a case, as its kernel gets them. */
export function ownSetup({ build, env = {} }: Pick<Identity, 'build' | 'env'>): {
  build?: string;
  env: Record<string, string>;
} {
  const pairs = Object.entries(env).map(([name, value]) => [name, unfolded(value, name)] as const);
  return { build: build && unfolded(build), env: Object.fromEntries(pairs) };
}

const pairsIn = (named: object = {}): string[] =>
  Object.entries(named).map((pair) => pair.join('='));

export const BUILD: Dimension<'build'> = {
  key: 'build',
  flag: 'build',
  askedIn: ({ build }) =>
    build === undefined
      ? undefined
      : distinct(itemsOf(build), (text) =>
          /^[^-]/.test(splitFlags(text, 'build')[0] ?? '')
            ? folded(text)
            : refuse('build', text, 'a compiler and then its flags, such as "gcc -O3"'),
        ),
  reaches: ({ sweeps }) => !!sweeps?.build,
  fieldsFor({ sweeps }, asked = []) {
    const compilerOf = (build: string): string =>
      splitFlags(build, 'build')[0].replace(/^.*[\\/]|(-[\d.]+)?(\.exe)?$/g, '');
    const own = asked.filter(
      (build) => sweeps?.build && (sweeps.compilers?.includes(compilerOf(build)) ?? true),
    );
    return own.length > 0 ? own.map((build) => ({ build })) : [{}];
  },
  wording: ({ build }) => (build ? [build] : []),
  setupFor: ({ build }) => (build ? { tools: { build: unfolded(build) } } : {}),
};

export const ENV: Dimension<'env'> = {
  key: 'env',
  flag: 'env',
  askedIn: ({ env }) => (env === undefined ? undefined : combinationsOf('env', env, folded)),
  reaches: ({ sweeps }) => !!sweeps,
  fieldsFor: ({ sweeps }, asked) => (sweeps && asked ? asked.map((env) => ({ env })) : [{}]),
  wording: ({ env }) => pairsIn(env),
  setupFor: (c) => ({ env: ownSetup(c).env }),
};

/** A number that is written otherwise than JavaScript would, such as 2.0, stays text: in C it is another type. */
const paramOf = (text: string, name: string): string | number =>
  String(toNumber(text)) === text ? Number(text) : masked(text, name);

export const PARAMS: Dimension<'params'> = {
  key: 'params',
  flag: 'param',
  askedIn: ({ param }) =>
    param === undefined ? undefined : combinationsOf('param', param, paramOf),
  reaches: ({ sweeps }) => !!sweeps,
  fieldsFor({ sweeps }, asked = [{}]) {
    const own = asked.map((all) =>
      Object.entries(all).filter(([name]) => sweeps?.params.includes(name)),
    );
    return uniqueBy(own, (pairs) => JSON.stringify(pairs)).map((pairs) =>
      pairs.length > 0 ? { params: Object.fromEntries(pairs) } : {},
    );
  },
  wording: ({ params }) => pairsIn(params),
  setupFor({ params }) {
    const real = Object.entries(params ?? {}).map(
      ([name, value]) => [name, typeof value === 'string' ? unmasked(value, name) : value] as const,
    );
    return params ? { tools: { params: Object.fromEntries(real) } } : {};
  },
};
