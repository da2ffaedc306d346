// The plain loop, but with the test as a textbook has it: |z| > radius. Time it against `split` to
// see what the square root costs. It rounds otherwise, so a rare pixel may need --approximate hypot.
import type { Compute } from 'mandelbench';

const compute: Compute = ({ re, im, maxIterations, radius, julia }, counts) => {
  for (let j = 0; j < im.length; j++) {
    for (let i = 0; i < re.length; i++) {
      const cRe = julia ? julia.re : re[i];
      const cIm = julia ? julia.im : im[j];
      let x = julia ? re[i] : 0;
      let y = julia ? im[j] : 0;
      let k = 0;
      for (; k < maxIterations; k++) {
        if (Math.hypot(x, y) > radius) break;
        const nextX = x * x - y * y + cRe;
        y = 2 * x * y + cIm;
        x = nextX;
      }
      counts[j * re.length + i] = k;
    }
  }
};

export default compute;
