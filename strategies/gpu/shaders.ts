// gpu.js reads the text of these functions and compiles it to a shader, which runs once a pixel.
// So they can use nothing from outside, and every number in them is an f32.

interface Thread {
  readonly thread: { readonly x: number; readonly y: number };
}

/** The count of one pixel of a tile, up to `steps`. `julia` is 1 or 0. */
export function countPixel(
  this: Thread,
  re: number[],
  im: number[],
  julia: number,
  juliaRe: number,
  juliaIm: number,
  radius2: number,
  steps: number,
): number {
  let x = 0;
  let y = 0;
  let cRe = re[this.thread.x];
  let cIm = im[this.thread.y];
  if (julia > 0) {
    x = cRe;
    y = cIm;
    cRe = juliaRe;
    cIm = juliaIm;
  }
  let count = 0;
  for (let k = 0; k < steps; k++) {
    const xx = x * x;
    const yy = y * y;
    if (xx + yy > radius2) break;
    y = 2 * x * y + cIm;
    x = xx - yy + cRe;
    count += 1;
  }
  return count;
}

/** Takes one orbit of a list (x, y, Re c, Im c) up to `steps` further: [x, y, steps made]. */
export function continueOrbit(
  this: Thread,
  orbits: number[],
  radius2: number,
  steps: number,
): [number, number, number] {
  let x = orbits[4 * this.thread.x];
  let y = orbits[4 * this.thread.x + 1];
  const cRe = orbits[4 * this.thread.x + 2];
  const cIm = orbits[4 * this.thread.x + 3];
  let count = 0;
  for (let k = 0; k < steps; k++) {
    const xx = x * x;
    const yy = y * y;
    if (xx + yy > radius2) break;
    y = 2 * x * y + cIm;
    x = xx - yy + cRe;
    count += 1;
  }
  return [x, y, count];
}
