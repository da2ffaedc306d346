// AssemblyScript. A block is one 128-bit vector wide and four rows high. A step is a chain of
// dependent operations, so one vector alone would leave the CPU waiting; four fill the gaps.
// T is f32 or f64, and a mask has all bits set in the lanes where it says yes.

function within<T>(x: v128, y: v128, radius2: v128): v128 {
  return v128.le<T>(v128.add<T>(v128.mul<T>(x, x), v128.mul<T>(y, y)), radius2);
}

// prettier-ignore
function allWithin<T>(
  limit: v128, x0: v128, y0: v128, x1: v128, y1: v128, x2: v128, y2: v128, x3: v128, y3: v128,
): bool {
  const upper = v128.and(within<T>(x0, y0, limit), within<T>(x1, y1, limit));
  const lower = v128.and(within<T>(x2, y2, limit), within<T>(x3, y3, limit));
  return i32x4.all_true(v128.and(upper, lower));
}

function nextX<T>(x: v128, y: v128, cRe: v128): v128 {
  return v128.add<T>(v128.sub<T>(v128.mul<T>(x, x), v128.mul<T>(y, y)), cRe);
}

function nextY<T>(x: v128, y: v128, cIm: v128): v128 {
  return v128.add<T>(v128.mul<T>(v128.add<T>(x, x), y), cIm);
}

function all<T>(value: f64): v128 {
  return v128.splat<T>(<T>value);
}

/** The test of scalar/interior.ts, which has the argument. */
function isInterior<T>(re: v128, im: v128): v128 {
  const square = 0.99 * 0.99;
  const u = v128.sub<T>(all<T>(1), v128.mul<T>(all<T>(4), re));
  const v = v128.mul<T>(all<T>(4), im);
  const w2 = v128.add<T>(v128.mul<T>(u, u), v128.mul<T>(v, v));
  const t = v128.add<T>(w2, v128.sub<T>(all<T>((1 - square) * (1 - square)), v128.add<T>(u, u)));
  const signedSquare = v128.mul<T>(t, v128.abs<T>(t));
  const inCardioid = v128.lt<T>(signedSquare, v128.mul<T>(all<T>(4 * square * square), w2));
  return v128.or(inCardioid, within<T>(v128.add<T>(re, all<T>(1)), im, all<T>(square / 16)));
}

/** In f64 each count stands twice, once in each half of its lane. */
function storeCounts<T>(at: usize, counts: v128): void {
  if (sizeof<T>() === 4) v128.store(at, counts);
  else store<i64>(at, i64x2.extract_lane(i32x4.shuffle(counts, counts, 0, 2, 0, 2), 0));
}

// prettier-ignore
function band<T>(
  re: usize, width: usize, im: usize, counts: usize, maxIterations: u32, radius: f64,
  isJulia: bool, juliaRe: f64, juliaIm: f64, skipInterior: bool,
): void {
  const radius2 = all<T>(radius * radius), most = i32x4.splat(maxIterations), no = i32x4.splat(0);
  const im0 = all<T>(load<T>(im)), im1 = all<T>(load<T>(im, sizeof<T>()));
  const im2 = all<T>(load<T>(im, 2 * sizeof<T>())), im3 = all<T>(load<T>(im, 3 * sizeof<T>()));
  const cIm = all<T>(juliaIm);
  const c0 = isJulia ? cIm : im0, c1 = isJulia ? cIm : im1;
  const c2 = isJulia ? cIm : im2, c3 = isJulia ? cIm : im3;

  const tame = min(0.99 * (radius * radius - radius), 1e15), tame2 = all<T>(tame * tame);
  let guess: u32 = 0;

  for (let i: usize = 0; i < width; i += 16 / sizeof<T>()) {
    const pixel = v128.load(re + i * sizeof<T>()), cRe = isJulia ? all<T>(juliaRe) : pixel;
    // The first step from z = 0 always passes the test, and gives exactly c.
    let first: u32 = isJulia ? 0 : 1;
    let x0 = pixel, x1 = pixel, x2 = pixel, x3 = pixel, y0 = im0, y1 = im1, y2 = im2, y3 = im3;
    let live0 = no, live1 = no, live2 = no, live3 = no;
    if (skipInterior && !isJulia) {
      live0 = isInterior<T>(pixel, im0); live1 = isInterior<T>(pixel, im1);
      live2 = isInterior<T>(pixel, im2); live3 = isInterior<T>(pixel, im3);
    }

    // A head start without the test, as long as the block before suggests. It stands if every orbit
    // is still within the radius, and tame, so that none can have left and come back (c/flight.h).
    if (guess >= 16 && allWithin<T>(tame2, cRe, c0, cRe, c1, cRe, c2, cRe, c3) &&
        !v128.any_true(v128.or(v128.or(live0, live1), v128.or(live2, live3)))) {
      const target = guess === maxIterations ? guess - 1 : guess - guess / 8 - 2;
      for (let k = first; k < target; k++) {
        let x = nextX<T>(x0, y0, cRe); y0 = nextY<T>(x0, y0, c0); x0 = x;
        x = nextX<T>(x1, y1, cRe); y1 = nextY<T>(x1, y1, c1); x1 = x;
        x = nextX<T>(x2, y2, cRe); y2 = nextY<T>(x2, y2, c2); x2 = x;
        x = nextX<T>(x3, y3, cRe); y3 = nextY<T>(x3, y3, c3); x3 = x;
      }
      if (allWithin<T>(radius2, x0, y0, x1, y1, x2, y2, x3, y3)) first = target;
      else { x0 = x1 = x2 = x3 = pixel; y0 = im0; y1 = im1; y2 = im2; y3 = im3; }
    }

    const start = i32x4.splat(first);
    let n0 = v128.bitselect(most, start, live0), n1 = v128.bitselect(most, start, live1);
    let n2 = v128.bitselect(most, start, live2), n3 = v128.bitselect(most, start, live3);
    live0 = v128.not(live0); live1 = v128.not(live1); live2 = v128.not(live2); live3 = v128.not(live3);

    // A lane that has stopped runs on, and may even come back, but its mask stays off.
    for (let k = first; k < maxIterations; k++) {
      live0 = v128.and(live0, within<T>(x0, y0, radius2)); n0 = i32x4.sub(n0, live0);
      let x = nextX<T>(x0, y0, cRe); y0 = nextY<T>(x0, y0, c0); x0 = x;
      live1 = v128.and(live1, within<T>(x1, y1, radius2)); n1 = i32x4.sub(n1, live1);
      x = nextX<T>(x1, y1, cRe); y1 = nextY<T>(x1, y1, c1); x1 = x;
      live2 = v128.and(live2, within<T>(x2, y2, radius2)); n2 = i32x4.sub(n2, live2);
      x = nextX<T>(x2, y2, cRe); y2 = nextY<T>(x2, y2, c2); x2 = x;
      live3 = v128.and(live3, within<T>(x3, y3, radius2)); n3 = i32x4.sub(n3, live3);
      x = nextX<T>(x3, y3, cRe); y3 = nextY<T>(x3, y3, c3); x3 = x;
      if (!v128.any_true(v128.or(v128.or(live0, live1), v128.or(live2, live3)))) break;
    }

    guess = i32x4.extract_lane(i32x4.min_u(n0, n3), 3);
    const at = counts + 4 * i, row = <usize>(4 * width);
    storeCounts<T>(at, n0); storeCounts<T>(at + row, n1);
    storeCounts<T>(at + 2 * row, n2); storeCounts<T>(at + 3 * row, n3);
  }
}

/** Computes four rows. `width` is a multiple of four, and the axes are in the given precision. */
// prettier-ignore
export function fourRows(
  isF32: bool, re: usize, width: usize, im: usize, counts: usize, maxIterations: u32, radius: f64,
  isJulia: bool, juliaRe: f64, juliaIm: f64, skipInterior: bool,
): void {
  if (isF32) band<f32>(re, width, im, counts, maxIterations, radius, isJulia, juliaRe, juliaIm, skipInterior);
  else band<f64>(re, width, im, counts, maxIterations, radius, isJulia, juliaRe, juliaIm, skipInterior);
}
