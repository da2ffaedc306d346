// One instruction steps two pixels (four in f32), and several vectors are in flight at once. It
// needs nothing but Node.
import type { Strategy } from '../contract.js';
import { sources } from '../../system/paths.js';
import { openWasm } from '../wasm/host.js';

export const wasmSimd: Strategy = {
  name: 'wasm-simd',
  description: '128-bit WebAssembly vectors, four of them in flight.',
  buildsOn: 'split',
  precisions: ['f64', 'f32'],
  runsIn: 'WebAssembly',
  sources: sources('wasm/kernel.ts', 'wasm/host.ts'),
  open: () => ({ compute: openWasm({ skipInterior: false }) }),
};
