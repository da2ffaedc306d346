// One shader thread for each pixel, through gpu.js and WebGPU. Shaders have only f32, and may fuse
// or reorder operations, so this is the one built-in strategy whose counts are approximate.
import type { Grid, Kernel, Strategy } from '../contract.js';
import { decompose, limitPiece, partOf } from '../grid/decomposition.js';
import { computePart } from '../grid/parts.js';
import { sources } from '../../system/paths.js';
import { findAdapter } from './adapter.js';
import { continueOrbit, countPixel } from './shaders.js';
import { messageOf } from '../../system/errors.js';
import { requireLibrary } from './libraries.js';

// Devices end long loops without a word: llvmpipe after 65,535 turns, and gpu.js after 1000 unless
// told otherwise. So no shader runs for more steps than this, and longer orbits take several passes.
const PASS = 16384;
// Well within the limits that every WebGPU device has: buffers of 128 MB, 65,535 work groups.
const TILE_PIXELS = 2 ** 20;
const TILE_SIDE = 2 ** 13;

interface Shader {
  (...args: (number | Float32Array)[]): Promise<Float32Array[]>;
  setOutput(size: number[]): Shader;
}

interface GpuJs {
  createKernel(source: unknown, settings: object): Shader;
  destroy(): Promise<void>;
}

/** Starts again the pixels that outlived the first pass, and takes them to their end. */
async function finishOrbits(shader: Shader, grid: Grid, counts: Uint32Array): Promise<void> {
  const { re, im, julia, radius, maxIterations } = grid;
  let live: { pixel: number; orbit: number[] }[] = [];
  counts.forEach((count, pixel) => {
    if (count < PASS) return;
    const at = [re[pixel % re.length], im[Math.floor(pixel / re.length)]];
    live.push({ pixel, orbit: julia ? [...at, julia.re, julia.im] : [0, 0, ...at] });
  });
  for (let done = 0; done < maxIterations && live.length > 0; done += PASS) {
    const steps = Math.min(PASS, maxIterations - done);
    const orbits = Float32Array.from(live.flatMap(({ orbit }) => orbit));
    const ends = await shader.setOutput([live.length])(orbits, radius * radius, steps);
    live = live.filter(({ pixel, orbit }, k) => {
      [orbit[0], orbit[1]] = ends[k];
      counts[pixel] = done + ends[k][2];
      return ends[k][2] === steps;
    });
  }
}

async function open(): Promise<Kernel> {
  const label = await findAdapter();
  const { GPU } = requireLibrary('gpu.js') as {
    GPU: new (settings: object) => GpuJs;
  };
  const device = new GPU({ mode: 'webgpu' });
  const compile = (source: unknown, arrays: number, numbers: number, output: number[]): Shader =>
    device.createKernel(source, {
      output,
      // Left to guess, gpu.js takes an argument for an integer if its first value is whole.
      argumentTypes: [
        ...Array<string>(arrays).fill('Array'),
        ...Array<string>(numbers).fill('Float'),
      ],
      loopMaxIterations: PASS,
      dynamicOutput: true,
      dynamicArguments: true,
    });
  const firstPass = compile(countPixel, 2, 5, [1, 1]);
  const laterPass = compile(continueOrbit, 1, 2, [1]);

  const computeTile = async (tile: Grid, counts: Uint32Array): Promise<void> => {
    const { re, im, julia, radius, maxIterations } = tile;
    const rows = await firstPass.setOutput([re.length, im.length])(
      new Float32Array(re),
      new Float32Array(im),
      ...(julia ? [1, julia.re, julia.im] : [0, 0, 0]),
      radius * radius,
      Math.min(PASS, maxIterations),
    );
    rows.forEach((row, j) => counts.set(row, j * re.length));
    if (maxIterations > PASS) await finishOrbits(laterPass, tile, counts);
  };

  return {
    label,
    async compute(grid, counts) {
      const [whole] = decompose('tiles-1', grid.re.length, grid.im.length, 1);
      for (const piece of limitPiece(whole, TILE_PIXELS, TILE_SIDE)) {
        await computePart(computeTile, grid, partOf(piece), counts);
      }
    },
    close: () => device.destroy(),
  };
}

export const gpu: Strategy = {
  name: 'gpu',
  description: 'A gpu.js kernel on WebGPU, one thread for each pixel, in f32.',
  buildsOn: 'split',
  precisions: ['f32'],
  approximate: true,
  offCpu: true,
  onGpu: true,
  runsIn: 'a shader',
  sources: sources('gpu/shaders.ts', 'gpu/gpu.ts'),
  unavailable: () => findAdapter().then(() => undefined, messageOf),
  open,
};
