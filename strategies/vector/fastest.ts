// Everything at once: vectors, all cores, and every shortcut that costs no pixel. A whole picture
// can take less time than a message to a worker, so threads and mirroring are fused into the C.
// Without a compiler, the same ideas are composed around the WebAssembly kernel.
import { byPrecision, gridForC, instructionsOf, ownLibrary, whyNotCompiled } from '../c/library.js';
import { whyNoCompiler } from '../c/compiler.js';
import type { Compute, Kernel, Options, Strategy } from '../contract.js';
import { decompose, type Piece, type Range } from '../grid/decomposition.js';
import { mirrored, planMirror } from '../grid/mirror.js';
import { computePart } from '../grid/parts.js';
import { openThreadPool } from '../parallel/thread-pool.js';
import type { Library } from '../../system/ffi.js';
import { sources } from '../../system/paths.js';

const DECOMPOSITION = 'bands';

/** The pieces as an array of fastest.c's `piece`. */
function piecesForC(pieces: readonly Piece[]): Int32Array {
  const numbersOf = ({ first, step, length }: Range): number[] => [first, step, length];
  return Int32Array.from(pieces.flatMap(({ rows, columns }) => [rows, columns].flatMap(numbersOf)));
}

function openNative(library: Library, threads: number, decomposition: string): Kernel {
  const crew: unknown = library.func('void *open_crew(int32_t)')(threads);
  if (!crew) throw new Error(`the system would not start ${threads} threads`);
  const run = library.func(`void compute_on_crew(void *, const mandelbench_grid *, const int32_t *,
    const int32_t *, const int32_t *, const int32_t *, int32_t, uint32_t *, double *)`);
  const blockRows = library.func('int32_t block_rows(void)')() as number;
  const busy = new Float64Array(threads);
  let cut = { width: 0, height: 0, pieces: new Int32Array() as Int32Array };

  const compute: Compute = (grid, counts) => {
    const { rows, twinRow, twinColumn = null, rest } = planMirror(grid);
    const [width, height] = [grid.re.length, rows.length];
    if (cut.width !== width || cut.height !== height) {
      cut = {
        width,
        height,
        pieces: piecesForC(decompose(decomposition, width, height, threads, blockRows)),
      };
    }
    const { pieces } = cut;
    run(
      crew,
      gridForC(grid, threads),
      rows,
      twinRow,
      twinColumn,
      pieces,
      pieces.length / 6,
      counts,
      busy,
    );
    const notes = { workers: Array.from(busy, (busyMs) => ({ busyMs })) };
    return rest ? computePart(compute, grid, rest, counts).then(() => notes) : notes;
  };
  return {
    label: instructionsOf(library),
    compute,
    close: () => void library.func('void close_crew(void *)')(crew),
  };
}

async function open(options: Options): Promise<Kernel> {
  const { threads, decomposition = DECOMPOSITION } = options;
  const lack = whyNotCompiled('fastest', options.precision);
  if (!lack) {
    return byPrecision(options, (precision) =>
      openNative(ownLibrary('fastest', precision), threads, decomposition),
    );
  }
  const pool = await openThreadPool('wasm', threads, decomposition);
  return {
    ...pool,
    label: whyNoCompiler()
      ? 'WebAssembly, for want of a C compiler'
      : `WebAssembly, as ${lack.slice(0, 150)}`,
    compute: mirrored(pool.compute),
  };
}

export const fastest: Strategy = {
  name: 'fastest',
  description:
    'Vectors, all cores and every exact shortcut: mirrors, the interior, repeating orbits.',
  get buildsOn() {
    return whyNoCompiler() ? 'wasm-simd' : 'native-simd';
  },
  precisions: ['f64', 'f32'],
  threaded: true,
  decomposition: DECOMPOSITION,
  skipsPixels: true,
  runsIn: 'compiled code on several threads',
  sources: sources('vector/fastest.ts', 'c/fastest.c', 'c/crew.h'),
  open,
};
