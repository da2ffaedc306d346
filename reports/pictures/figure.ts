// Axes and a colour bar around a picture. The figure is drawn a band at a time, like the picture.
import type { Grid } from '../../strategies/contract.js';
import { type Context, createCanvas } from '../canvas.js';
import { oneLine } from '../formats/plain.js';
import type { Colouring } from './painter.js';
import { axisTicks, barTicks, type Tick } from './ticks.js';

const BAND_PIXELS = 2 ** 21;

/** The values at the outer edges of the first and last pixel, the lower first. */
function edgesOf(axis: Float64Array): [number, number] {
  const [low, high] = [axis[0], axis[axis.length - 1]].sort((a, b) => a - b);
  const half = axis.length > 1 ? (high - low) / (axis.length - 1) / 2 : 0;
  return [low - half, high + half];
}

export class Figure {
  readonly width: number;
  readonly height: number;
  /** The size of its text. Every other length is a multiple of this. */
  readonly #em: number;
  readonly #plot: { left: number; top: number; width: number; height: number };
  readonly #bar: { left: number; height: number };
  readonly #ticks: Record<'re' | 'im' | 'bar', Tick[]>;
  readonly #title: string;

  constructor(
    { re, im }: Grid,
    private readonly colouring: Colouring,
    title: string,
  ) {
    const [width, height] = [re.length, im.length];
    const em = (this.#em = Math.max(12, Math.round(Math.sqrt(width * height) / 50)));
    const ruler = Object.assign(createCanvas(1, 1).getContext('2d'), { font: this.#font });
    const widest = (ticks: readonly Pick<Tick, 'label'>[]): number =>
      Math.ceil(Math.max(0, ...ticks.map(({ label }) => ruler.measureText(label).width)));
    const choices = [8, 6, 4, 3, 2, 1].map((count) => axisTicks(...edgesOf(re), count));
    const hasRoom = (ticks: Tick[]): boolean =>
      ticks.length < 2 || (ticks[1].place - ticks[0].place) * width > widest(ticks) + 1.5 * em;
    const barHeight = Math.max(height, 9 * em);
    this.#ticks = {
      re: choices.find(hasRoom) ?? choices.at(-1)!.slice(0, 1),
      im: axisTicks(...edgesOf(im), Math.max(1, Math.min(8, height / (4 * em)))),
      bar: barTicks(colouring.scale, (3 * em) / barHeight),
    };
    this.#title = oneLine(title);
    const overhang = Math.ceil(widest(this.#ticks.re) / 2);
    this.#plot = {
      left: Math.max(widest(this.#ticks.im) + 3 * em, overhang + em),
      top: 3 * em,
      width,
      height,
    };
    this.#bar = {
      left:
        this.#plot.left +
        width +
        (barHeight > height ? Math.max(overhang, 3 * em) : em) +
        Math.round(em / 2),
      height: barHeight,
    };
    this.width = Math.max(
      this.#bar.left + widest(this.#ticks.bar) + 5 * em,
      this.#plot.left + Math.max(widest([{ label: this.#title }]), width + overhang) + em,
    );
    this.height = this.#plot.top + Math.max(height + 4 * em, barHeight + em);
  }

  get #font(): string {
    return `${this.#em}px "Own Sans"`;
  }

  #draw(ctx: Context): void {
    const em = this.#em;
    const { left, top, width, height } = this.#plot;
    const bar = this.#bar;
    const line = Math.max(1, Math.round(em / 16));
    const write = (text: string, x: number, y: number, textAlign: string, turn = 0): void => {
      ctx.save();
      ctx.translate(x, y);
      ctx.rotate(turn);
      Object.assign(ctx, { textAlign, font: this.#font, textBaseline: 'middle' }).fillText(
        text,
        0,
        0,
      );
      ctx.restore();
    };
    const outline = (x: number, w: number, h: number): void =>
      ctx.fillRect(x - line, top - line, w + 2 * line, h + 2 * line);

    ctx.fillStyle = '#000';
    outline(left, width, height);
    outline(bar.left, em, bar.height);
    write(this.#title, left, 1.6 * em, 'left');
    write('Re', left + width / 2, top + height + 2.9 * em, 'center');
    write('Im', 1.1 * em, top + height / 2, 'center', -Math.PI / 2);
    const barWidest = Math.max(
      ...this.#ticks.bar.map(
        ({ label }) => Object.assign(ctx, { font: this.#font }).measureText(label).width,
      ),
    );
    write(
      'escape count',
      bar.left + barWidest + 3 * em,
      top + bar.height / 2,
      'center',
      -Math.PI / 2,
    );
    for (const { place, label } of this.#ticks.re) {
      const x = left + place * width;
      ctx.fillRect(Math.round(x - line / 2), top + height, line, 0.4 * em);
      write(label, x, top + height + 1.3 * em, 'center');
    }
    for (const { place, label } of this.#ticks.im) {
      const y = top + (1 - place) * height;
      ctx.fillRect(left - 0.4 * em, Math.round(y - line / 2), 0.4 * em, line);
      write(label, left - 0.7 * em, y, 'right');
    }
    for (const { place, label } of this.#ticks.bar) {
      const y = top + (1 - place) * bar.height;
      ctx.fillRect(bar.left + em, Math.round(y - line / 2), 0.4 * em, line);
      write(label, bar.left + 1.7 * em, y, 'left');
    }
    for (let level = 1; level <= 255; level++) {
      ctx.fillStyle = `rgb(${this.colouring.palette.subarray(3 * level, 3 * level + 3).join(',')})`;
      ctx.fillRect(bar.left, top, em, Math.round((bar.height * (256 - level)) / 255));
    }
  }

  /** Rows of the figure in red, green and blue, with nothing yet where the picture goes. */
  #band(first: number, rows: number): Uint8Array {
    const canvas = createCanvas(this.width, rows);
    const ctx = canvas.getContext('2d');
    ctx.fillStyle = '#fff';
    ctx.fillRect(0, 0, this.width, rows);
    ctx.translate(0, -first);
    this.#draw(ctx);
    const rgba = canvas.data();
    const rgb = new Uint8Array(3 * this.width * rows);
    for (let from = 0, to = 0; to < rgb.length; from += 4, to += 3) {
      rgb[to] = rgba[from];
      rgb[to + 1] = rgba[from + 1];
      rgb[to + 2] = rgba[from + 2];
    }
    return rgb;
  }

  *#margin(first: number, end: number): Generator<Uint8Array> {
    const rows = Math.ceil(BAND_PIXELS / this.width);
    for (let y = first; y < end; y += rows) yield this.#band(y, Math.min(rows, end - y));
  }

  /** The figure's strips, from the picture's. */
  async *around(strips: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
    const { left, top, width } = this.#plot;
    yield* this.#margin(0, top);
    let y = top;
    for await (const rgb of strips) {
      const rows = rgb.length / (3 * width);
      const band = this.#band(y, rows);
      for (let j = 0; j < rows; j++)
        band.set(rgb.subarray(3 * j * width, 3 * (j + 1) * width), 3 * (j * this.width + left));
      yield band;
      y += rows;
    }
    yield* this.#margin(y, this.height);
  }
}
