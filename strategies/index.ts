// The ladder of strategies. To add one, write its file and list it here. They load on demand,
// because each case has a process of its own, and that needs only one of them.
import type { Strategy } from './contract.js';

/** What the user has said about the tools that some strategies need. */
export interface Tools {
  readonly python?: string;
  /** Without `python`: the interpreter that serves all of the run's files. */
  readonly firstPython?: string;
  /** The run's C and C++ files, which may call each other. */
  readonly cFiles?: readonly string[];
  readonly cflags?: string;
  /** A compiler and its flags, in place of ours. */
  readonly build?: string;
  /** Values for a user's arguments, globals and macros. */
  readonly params?: Readonly<Record<string, string | number>>;
  /** A folder of this run, in which the user's code is run, and whole programs are built. */
  readonly scratch?: string;
  readonly redis?: string;
  /** The strategy that the cluster's workers run. */
  readonly kernel?: string;
}

type Loaders = ReadonlyMap<string, (tools: Tools) => Promise<Strategy>>;

/** Those that run on one machine. A default run takes them all. */
export const LADDER: Loaders = new Map([
  ['naive', async () => (await import('./scalar/naive.js')).naive],
  ['split', async () => (await import('./scalar/split.js')).split],
  ['select', async () => (await import('./arrays/select.js')).select],
  ['masks', async () => (await import('./arrays/masks.js')).masks],
  ['compact', async () => (await import('./arrays/compact.js')).compact],
  ['fused', async () => (await import('./arrays/fused.js')).fused],
  ['interior', async () => (await import('./scalar/interior.js')).interior],
  ['symmetry', async () => (await import('./scalar/symmetry.js')).symmetry],
  ['workers', async () => (await import('./parallel/workers.js')).workers],
  ['processes', async () => (await import('./parallel/processes.js')).processes],
  ['native', async () => (await import('./scalar/native.js')).native],
  ['wasm-simd', async () => (await import('./vector/wasm-simd.js')).wasmSimd],
  ['native-simd', async () => (await import('./vector/native-simd.js')).nativeSimd],
  ['fastest', async () => (await import('./vector/fastest.js')).fastest],
  ['gpu', async () => (await import('./gpu/gpu.js')).gpu],
]);

/** What a cluster's worker will run: the exact strategies that start no pool of their own. */
export const KERNELS = [...LADDER.keys()].filter(
  (name) => !['workers', 'processes', 'gpu'].includes(name),
);

export const USUAL_BASELINE = 'naive';
export const PLAIN = 'split';
export const BEST = 'fastest';

export function loadFromLadder(name: string, tools: Tools = {}): Promise<Strategy> {
  const load = LADDER.get(name);
  if (!load) throw new Error(`there is no strategy "${name}"`);
  return load(tools);
}
