// Box counting. One pass over the pixels notes what each smallest box holds. Every larger box is
// then four boxes of the size below.

export const DARK = 1;
export const LIGHT = 2;
export const MIXED = DARK | LIGHT;

export const OUTSIDE = { ignore: 0, light: LIGHT, dark: DARK };

const SKETCH_SIDE = 1024;

/** What the boxes of one size hold, row by row. */
export interface Level {
  readonly size: number;
  readonly columns: number;
  readonly boxes: Uint8Array;
}

function emptyLevel(size: number, width: number, height: number): Level {
  const columns = Math.ceil(width / size);
  return { size, columns, boxes: new Uint8Array(columns * Math.ceil(height / size)) };
}

export class BoxCounter {
  /** Every so many pixels of every so many rows, to draw the boxes on. */
  readonly sketch: Level;
  readonly #smallest: Level;
  #row = 0;

  /** `smallest` is a power of two. */
  constructor(
    readonly width: number,
    readonly height: number,
    smallest: number,
  ) {
    this.#smallest = emptyLevel(smallest, width, height);
    this.sketch = emptyLevel(Math.ceil(Math.max(width, height) / SKETCH_SIDE), width, height);
  }

  /** The next row from the top, each pixel DARK or LIGHT. */
  addRow(pixels: Uint8Array): void {
    const { size, columns, boxes } = this.#smallest;
    const shift = Math.log2(size);
    const start = (this.#row >> shift) * columns;
    for (let i = 0; i < pixels.length; i++) boxes[start + (i >> shift)] |= pixels[i];

    const { sketch } = this;
    if (this.#row % sketch.size === 0) {
      const first = (this.#row / sketch.size) * sketch.columns;
      for (let i = 0; i < sketch.columns; i++) sketch.boxes[first + i] = pixels[i * sketch.size];
    }
    this.#row++;
  }

  /** What the picture holds as a whole. */
  get contents(): number {
    const { boxes } = this.#smallest;
    let all = 0;
    for (let b = 0; b < boxes.length && all !== MIXED; b++) all |= boxes[b];
    return all;
  }

  /** From the smallest size up to `largest`. A box that overhangs the picture also holds `outside`. */
  levels(largest: number, outside: number): Level[] {
    const { width, height } = this;
    const levels: Level[] = [{ ...this.#smallest, boxes: this.#smallest.boxes.slice() }];
    for (let level = levels[0]; ; levels.push(level)) {
      const { size, columns, boxes } = level;
      if (width % size !== 0)
        for (let b = columns - 1; b < boxes.length; b += columns) boxes[b] |= outside;
      if (height % size !== 0)
        for (let b = boxes.length - columns; b < boxes.length; b++) boxes[b] |= outside;
      if (size >= largest) return levels;

      level = emptyLevel(2 * size, width, height);
      for (let row = 0, b = 0; b < boxes.length; row++) {
        for (let column = 0; column < columns; column++)
          level.boxes[(row >> 1) * level.columns + (column >> 1)] |= boxes[b++];
      }
    }
  }
}

export function countMixed({ boxes }: Level): number {
  let count = 0;
  for (let b = 0; b < boxes.length; b++) if (boxes[b] === MIXED) count++;
  return count;
}
