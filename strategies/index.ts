// The ladder. To add a strategy, write its file and list it here.
import { compact } from './arrays/compact.js';
import { fused } from './arrays/fused.js';
import { masks } from './arrays/masks.js';
import { select } from './arrays/select.js';
import type { Strategy } from './contract.js';
import { gpu } from './gpu/gpu.js';
import { processes } from './parallel/processes.js';
import { workers } from './parallel/workers.js';
import { interior } from './scalar/interior.js';
import { naive } from './scalar/naive.js';
import { native } from './scalar/native.js';
import { split } from './scalar/split.js';
import { symmetry } from './scalar/symmetry.js';
import { fastest } from './vector/fastest.js';
import { nativeSimd } from './vector/native-simd.js';
import { wasmSimd } from './vector/wasm-simd.js';

/** The strategies that run on one machine. A default run takes them all. */
export const LADDER: readonly Strategy[] = [
  naive,
  split,
  select,
  masks,
  compact,
  fused,
  interior,
  symmetry,
  workers,
  processes,
  native,
  wasmSimd,
  nativeSimd,
  fastest,
  gpu,
];

export const USUAL_BASELINE = naive.name;
export const BEST = fastest.name;
