// The formula as the textbook has it: z ← z² + c on immutable complex numbers. Every operation
// makes a new object, and it is up to the engine to see through them. This is the baseline.
import type { Grid, Strategy } from '../contract.js';
import { sources } from '../../system/paths.js';

class Complex {
  // Declared only: a real class field starts as undefined, and V8 then boxes every number in it.
  declare readonly re: number;
  declare readonly im: number;

  constructor(re: number, im: number) {
    this.re = re;
    this.im = im;
  }

  plus(other: Complex): Complex {
    return new Complex(this.re + other.re, this.im + other.im);
  }

  squared(): Complex {
    return new Complex(this.re * this.re - this.im * this.im, 2 * this.re * this.im);
  }

  norm(): number {
    return this.re * this.re + this.im * this.im;
  }
}

function escapeCount(z: Complex, c: Complex, radius2: number, maxIterations: number): number {
  for (let count = 0; count < maxIterations; count++) {
    if (z.norm() > radius2) return count;
    z = z.squared().plus(c);
  }
  return maxIterations;
}

function compute({ re, im, maxIterations, radius, julia }: Grid, counts: Uint32Array): void {
  const zero = new Complex(0, 0);
  const c = julia && new Complex(julia.re, julia.im);
  for (let j = 0; j < im.length; j++) {
    for (let i = 0; i < re.length; i++) {
      const pixel = new Complex(re[i], im[j]);
      counts[j * re.length + i] = c
        ? escapeCount(pixel, c, radius * radius, maxIterations)
        : escapeCount(zero, pixel, radius * radius, maxIterations);
    }
  }
}

export const naive: Strategy = {
  name: 'naive',
  description: 'An immutable Complex object for every step, as in pure Python.',
  sources: sources('scalar/naive.ts'),
  open: () => ({ compute }),
};
