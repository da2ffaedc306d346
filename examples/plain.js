// The shortest strategy: one function, named after its file. Copy it to start your own.
export default function compute({ re, im, maxIterations, radius, julia }, counts) {
  for (let p = 0; p < counts.length; p++) {
    const pixelRe = re[p % re.length];
    const pixelIm = im[Math.floor(p / re.length)];
    const cRe = julia ? julia.re : pixelRe;
    const cIm = julia ? julia.im : pixelIm;
    let x = julia ? pixelRe : 0;
    let y = julia ? pixelIm : 0;
    let k = 0;
    for (; k < maxIterations && x * x + y * y <= radius * radius; k++) {
      const nextX = x * x - y * y + cRe;
      y = 2 * x * y + cIm;
      x = nextX;
    }
    counts[p] = k;
  }
}
