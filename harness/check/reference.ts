// The definition of the count, as plainly as it can be written. It shares no code with any strategy.
import type { Grid } from '../../strategies/contract.js';

function countInF64(x: number, y: number, cRe: number, cIm: number, grid: Grid): number {
  for (let k = 0; k < grid.maxIterations; k++) {
    if (x * x + y * y > grid.radius * grid.radius) return k;
    const nextX = x * x - y * y + cRe;
    y = 2 * x * y + cIm;
    x = nextX;
  }
  return grid.maxIterations;
}

// An f64 sum or product of two f32s, rounded to f32, is exactly what f32 hardware gives.
function countInF32(x: number, y: number, cRe: number, cIm: number, grid: Grid): number {
  const f = Math.fround;
  x = f(x);
  y = f(y);
  for (let k = 0; k < grid.maxIterations; k++) {
    if (f(f(x * x) + f(y * y)) > f(grid.radius * grid.radius)) return k;
    const nextX = f(f(f(x * x) - f(y * y)) + f(cRe));
    y = f(f(f(2 * x) * y) + f(cIm));
    x = nextX;
  }
  return grid.maxIterations;
}

export function counterFor({ precision }: Grid): typeof countInF64 {
  return precision === 'f32' ? countInF32 : countInF64;
}

export function referenceRow(grid: Grid, j: number, counts: Uint32Array): void {
  const { re, im, julia } = grid;
  const count = counterFor(grid);
  for (let i = 0; i < re.length; i++) {
    counts[j * re.length + i] = julia
      ? count(re[i], im[j], julia.re, julia.im, grid)
      : count(0, 0, re[i], im[j], grid);
  }
}
