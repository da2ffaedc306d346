// What an adapter gives for a function that was not written for us: its raw pixels, or a fault with
// a code. An adapter knows how to run code in one language, and nothing of fractals.
import type { Grid } from '../contract.js';

export type Values = Uint8Array | Uint16Array | Int32Array | Uint32Array | Float64Array;

/** In the kernel's own order, with the channels of each pixel side by side. NaN stands for "no number". */
export interface Pixels {
  readonly values: Values;
  readonly channels: number;
  /** Of a picture file, which need not be those that were asked for. */
  readonly sides?: readonly [width: number, height: number];
}

/** How the arrays of a call are made. Names do not tell that, so the probes choose it, once. */
export interface Arrays {
  /** Of the buffer that it fills, or of what it gives for a point. */
  readonly channels: number;
  /** The rest are for NumPy. Points come as two axes, as a mesh of two dimensions, or as a flat mesh. */
  readonly points?: 'axes' | 'mesh' | 'flat';
  /** Whether its buffer is indexed [row, column], [column, row] or by one number. */
  readonly order?: 'rows' | 'columns' | 'flat';
  readonly dtype?: string;
}

export const CHANNELS = [1, 3, 4];

/** A grid as an adapter gets it. On a probe, it may take extra calls to find a fault. */
export interface SentGrid extends Grid {
  readonly arrays?: Arrays;
  readonly isProbe?: boolean;
  /** A large picture is fitted on only one row and column in this many. */
  readonly every?: number;
}

export const FAULT_CODES = ['overrun', 'no-picture', 'lacks-module', 'stand-in'] as const;

export type FaultCode = (typeof FAULT_CODES)[number];

/** A fault that the harness acts on, and so must know without reading its words. */
export class KernelFault extends Error {
  constructor(
    readonly code: FaultCode | undefined,
    message: string,
  ) {
    super(message);
  }
}

export const overrun = (): KernelFault =>
  new KernelFault(
    'overrun',
    'it writes past the end of its buffer: a loop that works on several pixels at once must stop at the end of a row',
  );

export const noPicture = (values: number, pixels: number): KernelFault =>
  new KernelFault(
    'no-picture',
    `it gave ${values} values for ${pixels} pixels: have it give one value, or one colour, for each`,
  );
