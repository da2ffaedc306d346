// What travels through Redis. It is all data, and neither side trusts what it reads.
import { z } from 'zod';
import { type Grid, LEAST_RADIUS, MOST_ITERATIONS, MOST_RADIUS } from '../contract.js';
import { KERNELS } from '../index.js';
import { VERSION } from '../../system/version.js';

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

export function unpackResult(data: unknown): Result {
  return parse(Result, data, "a worker's answer");
}
