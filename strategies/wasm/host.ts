// Feeds the WebAssembly kernel four rows at a time. It has a memory of its own, so the axes are
// copied in and the counts out.
import { readFileSync } from 'node:fs';
import type { Compute } from '../contract.js';
import { packagePath } from '../../system/paths.js';

const PAGE = 65536;
const ROWS = 4;

interface Exports {
  readonly memory: WebAssembly.Memory;
  readonly fourRows: (...args: number[]) => void;
}

export function openWasm({ skipInterior }: { skipInterior: boolean }): Compute {
  const module = new WebAssembly.Module(readFileSync(packagePath('strategies/wasm/kernel.wasm')));
  const { memory, fourRows } = new WebAssembly.Instance(module).exports as unknown as Exports;

  return ({ re, im, maxIterations, radius, julia, precision }, counts) => {
    const width = 4 * Math.ceil(re.length / 4);
    const imAt = 0;
    const reAt = imAt + 8 * ROWS;
    const countsAt = reAt + 8 * width;
    const lacking = countsAt + 4 * ROWS * width - memory.buffer.byteLength;
    if (lacking > 0) memory.grow(Math.ceil(lacking / PAGE));

    // Spare columns and rows repeat the last one, so they cost no extra steps.
    const isF32 = precision === 'f32';
    const Reals = isF32 ? Float32Array : Float64Array;
    new Reals(memory.buffer, reAt, width).fill(re[re.length - 1]).set(re);
    const rows = new Reals(memory.buffer, imAt, ROWS);
    const band = new Uint32Array(memory.buffer, countsAt, ROWS * width);
    const bandRows = Array.from(rows, (_, k) => band.subarray(k * width, k * width + re.length));

    for (let j = 0; j < im.length; j += ROWS) {
      for (let k = 0; k < ROWS; k++) rows[k] = im[Math.min(j + k, im.length - 1)];
      // prettier-ignore
      fourRows(+isF32, reAt, width, imAt, countsAt, maxIterations, radius,
        julia ? 1 : 0, julia?.re ?? 0, julia?.im ?? 0, +skipInterior);
      for (let k = 0; k < ROWS && j + k < im.length; k++)
        counts.set(bandRows[k], (j + k) * re.length);
    }
  };
}
