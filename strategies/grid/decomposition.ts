// Ways to cut a picture into pieces for parallel workers. Threads, processes and the cluster all
// use these.
import { type Part, sequence } from './parts.js';

/** The numbers first, first + step, … and `length` of them. */
export interface Range {
  readonly first: number;
  readonly step: number;
  readonly length: number;
}

export interface Piece {
  readonly rows: Range;
  readonly columns: Range;
}

type Deal = (length: number, ways: number, grain: number) => Range[];

const blocks = (length: number, ways: number): Range[] => {
  const count = Math.min(ways, length);
  const edge = (k: number): number => Math.floor((k * length) / count);
  return Array.from({ length: count }, (_, k) => ({
    first: edge(k),
    step: 1,
    length: edge(k + 1) - edge(k),
  }));
};

const cycles = (length: number, ways: number): Range[] =>
  Array.from({ length: Math.min(ways, length) }, (_, k) => ({
    first: k,
    step: ways,
    length: Math.ceil((length - k) / ways),
  }));

// Long bands first, then ever shorter ones, so that there are few pieces and all workers still
// finish together.
const shrinking: Deal = (length, workers, grain) => {
  const ranges: Range[] = [];
  for (let first = 0; first < length;) {
    const rows = grain * Math.ceil(Math.max((length - first) / 2, length / 32) / (grain * workers));
    ranges.push({ first, step: 1, length: Math.min(rows, length - first) });
    first += rows;
  }
  return ranges;
};

/** The workers as a rectangle that is as square as their number allows: [down, across]. */
function arrange(workers: number): [number, number] {
  let across = Math.floor(Math.sqrt(workers));
  while (workers % across !== 0) across--;
  return [workers / across, across];
}

type Cut = (
  width: number,
  height: number,
  workers: number,
  grain: number,
) => [rows: Range[], columns: Range[]];

const byRows =
  (deal: Deal): Cut =>
  (width, height, workers, grain) => [deal(height, workers, grain), blocks(width, 1)];
const byColumns =
  (deal: Deal): Cut =>
  (width, height, workers, grain) => [blocks(height, 1), deal(width, workers, grain)];
const byBoth =
  (rows: Deal, columns: Deal): Cut =>
  (width, height, workers, grain) => {
    const [down, across] = arrange(workers);
    return [rows(height, down, grain), columns(width, across, grain)];
  };

const CUTS = new Map<string, Cut>([
  ['rows-block', byRows(blocks)],
  ['rows-cyclic', byRows(cycles)],
  ['columns-block', byColumns(blocks)],
  ['columns-cyclic', byColumns(cycles)],
  ['block-block', byBoth(blocks, blocks)],
  ['block-cyclic', byBoth(blocks, cycles)],
  ['cyclic-block', byBoth(cycles, blocks)],
  ['cyclic-cyclic', byBoth(cycles, cycles)],
  ['bands', byRows(shrinking)],
]);

export const MOST_TILES = 256;
export const DECOMPOSITIONS: readonly string[] = [...CUTS.keys(), 'tiles-N'];

function cutNamed(name: string): Cut | undefined {
  const n = Number(/^tiles-([1-9]\d*)$/.exec(name)?.[1]);
  if (n <= MOST_TILES) return (width, height) => [blocks(height, n), blocks(width, n)];
  return CUTS.get(name);
}

export function isDecomposition(name: string): boolean {
  return cutNamed(name) !== undefined;
}

function cross(rowRanges: Range[], columnRanges: Range[]): Piece[] {
  return rowRanges.flatMap((rows) => columnRanges.map((columns) => ({ rows, columns })));
}

/**
 * Pieces that cover every pixel once. Where there are more than workers, they form a queue.
 * Bands are multiples of `grain` rows, so that they hold whole blocks of a vector kernel.
 */
export function decompose(
  name: string,
  width: number,
  height: number,
  workers: number,
  grain = 8,
): Piece[] {
  const cut = cutNamed(name);
  if (!cut) throw new Error(`there is no decomposition "${name}"`);
  return cross(...cut(width, height, workers, grain));
}

/** Cuts a piece further, until none has over `mostPixels`, or over `longestSide` either way. */
export function limitPiece(piece: Piece, mostPixels: number, longestSide: number): Piece[] {
  const chop = ({ first, step, length }: Range, most: number): Range[] =>
    blocks(length, Math.ceil(length / most)).map((part) => ({
      first: first + part.first * step,
      step,
      length: part.length,
    }));
  const width = Math.min(piece.columns.length, longestSide, mostPixels);
  return cross(
    chop(piece.rows, Math.min(longestSide, Math.floor(mostPixels / width))),
    chop(piece.columns, width),
  );
}

export function partOf({ rows, columns }: Piece): Part {
  return {
    rows: sequence(rows.length, rows.first, rows.step),
    columns: sequence(columns.length, columns.first, columns.step),
  };
}
