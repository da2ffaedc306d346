// What travels through Redis. It is all data, and neither side trusts what it reads.
import { deflateSync, inflateSync } from 'node:zlib';
import { z } from 'zod';
import { type Grid, LEAST_RADIUS, MOST_ITERATIONS, MOST_RADIUS } from '../contract.js';
import { KERNELS } from '../index.js';
import { VERSION } from '../system/version.js';

export const JOB_PIXELS = 2 ** 20;
export const JOB_SIDE = 2 ** 15;

const id = z.uuid();
const shortText = z.string().max(200);

export const RunNotice = z.object({ id, version: shortText });
export const WorkerNotice = z.object({ id, version: shortText, cpu: shortText });
export type RunNotice = z.infer<typeof RunNotice>;
export type WorkerNotice = z.infer<typeof WorkerNotice>;

const axis = z
  .string()
  .max(11 * JOB_SIDE)
  .transform((text) => new Uint8Array(Buffer.from(text, 'base64')))
  .refine(({ length }) => length > 0 && length % 8 === 0 && length <= 8 * JOB_SIDE, 'not an axis')
  .transform(({ buffer }) => new Float64Array(buffer))
  .refine((values) => values.every(Number.isFinite), 'not finite');

const Job = z.strictObject({
  version: z.literal(VERSION),
  kernel: z.enum(KERNELS),
  grid: z
    .strictObject({
      re: axis,
      im: axis,
      maxIterations: z.int().min(1).max(MOST_ITERATIONS),
      radius: z.number().min(LEAST_RADIUS).max(MOST_RADIUS),
      julia: z.strictObject({ re: z.number(), im: z.number() }).optional(),
      precision: z.enum(['f32', 'f64']),
    })
    .refine(({ re, im }) => re.length * im.length <= JOB_PIXELS, 'too many pixels'),
});

const Result = z.object({
  worker: WorkerNotice,
  busyMs: z.number().nonnegative(),
  counts: z.string().max(6 * JOB_PIXELS),
});

export type Job = z.output<typeof Job>;
export type Result = z.infer<typeof Result>;

function bytesOf(array: Float64Array): Buffer {
  return Buffer.from(array.buffer, array.byteOffset, array.byteLength);
}

function parse<T>(schema: z.ZodType<T>, data: unknown, what: string): T {
  const { data: parsed, error } = schema.safeParse(data);
  if (error)
    throw new Error(
      `${what} is not valid: ${error.issues[0].path.join('.')}: ${error.issues[0].message}`,
    );
  return parsed;
}

export function packJob(kernel: string, grid: Grid): unknown {
  const [re, im] = [grid.re, grid.im].map((values) => bytesOf(values).toString('base64'));
  return { version: VERSION, kernel, grid: { ...grid, re, im } };
}

export function unpackJob(data: unknown): Job {
  return parse(Job, data, 'the job');
}

function narrowest(
  maxIterations: number,
): typeof Uint8Array | typeof Uint16Array | typeof Uint32Array {
  return maxIterations < 2 ** 8 ? Uint8Array : maxIterations < 2 ** 16 ? Uint16Array : Uint32Array;
}

/** Fewer bytes deflate that much sooner, and zlib's checksum shows any damage on the way. */
export function packCounts(counts: Uint32Array, maxIterations: number): string {
  const Narrow = narrowest(maxIterations);
  const narrowed = new Narrow(counts.length);
  narrowed.set(counts);
  return deflateSync(narrowed, { level: 1 }).toString('base64');
}

export function unpackResult(
  data: unknown,
  { re, im, maxIterations }: Grid,
): Omit<Result, 'counts'> & { counts: Uint32Array } {
  const result = parse(Result, data, "a worker's answer");
  const Narrow = narrowest(maxIterations);
  const size = re.length * im.length * Narrow.BYTES_PER_ELEMENT;
  let bytes: Uint8Array<ArrayBuffer>;
  try {
    bytes = new Uint8Array(
      inflateSync(Buffer.from(result.counts, 'base64'), { maxOutputLength: size }),
    );
  } catch {
    throw new Error("a worker's counts are damaged, or more than were asked for");
  }
  if (bytes.length !== size) throw new Error('a worker sent fewer counts than were asked for');
  const counts = new Uint32Array(new Narrow(bytes.buffer));
  for (let p = 0; p < counts.length; p++) {
    if (counts[p] > maxIterations)
      throw new Error('a worker sent a count above the iteration limit');
  }
  return { ...result, counts };
}
