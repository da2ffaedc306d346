// The results file, version 1. docs/results.md describes it. A released version opens for good, so
// a field that is added here must be optional, and any other change needs a migration.
import { z } from 'zod';
import { LONGEST_SIDE } from '../settings/values.js';

export const FORMAT_VERSION = 1;

const whole = z.int().nonnegative();
const amount = z.number().nonnegative();
const positive = z.number().positive();
const precision = z.enum(['f32', 'f64']);
const pair = z.tuple([z.number(), z.number()]).readonly();

const set = { radius: positive, julia: pair.optional() };
const picture = {
  view: z.union([
    z.object({ re: pair, im: pair, halfOpen: z.boolean(), ...set }),
    z.object({ center: pair, extent: pair, ...set }),
  ]),
  width: z.int().min(1).max(LONGEST_SIDE),
  height: z.int().min(1).max(LONGEST_SIDE),
  maxIterations: z.int().positive(),
};

const Thumbnail = z.object({
  width: z.int().min(1).max(1000),
  height: z.int().min(1).max(1000),
  /** Little-endian uint32, deflated, in base64. */
  counts: z.string(),
});

export const Identity = z.object({
  strategy: z.string(),
  scene: z.string(),
  ...picture,
  /** The precision that was asked for. A strategy that lacks it runs in `ranPrecision`. */
  precision,
  ranPrecision: precision,
  threads: z.int().positive(),
  /** What `threads` counts, where that is not threads. */
  workersAre: z.enum(['processes', 'workers']).optional(),
  decomposition: z.string().optional(),
  /** The --build as it was typed, and the values of --env and --param. */
  build: z.string().optional(),
  env: z.record(z.string(), z.string()).optional(),
  params: z.record(z.string(), z.union([z.number(), z.string()])).optional(),
  /** The rest say what really ran, and are no part of what a case is known by. */
  label: z.string().optional(),
  compileLine: z.string().optional(),
  compiler: z.string().optional(),
  /** Those that the user's shell had set, of the variables that change how the kernel runs. */
  variables: z.record(z.string(), z.string()).optional(),
  /** Of an interpreter and its libraries, by their names. */
  versions: z.record(z.string(), z.string()).optional(),
  /** Of the earlier side of --against: files that it read from the work tree, and not from its revision. */
  fromWorkTree: z.array(z.string()).optional(),
  /** One phrase for each way in which its counts differ from ours. */
  conventions: z.array(z.string()).optional(),
  /** Its strategy has a time, and is wrong in some case of the run. So it wins nothing. */
  isWrongSomewhere: z.boolean().optional(),
});

const CheckedBy = z.enum(['count', 'colour', 'smooth', 'in-or-out', 'reference']);

const Timed = Identity.extend({
  status: z.enum(['ok', 'unchecked']),
  /** The rule that held. A file without it was checked by the count. */
  checkedBy: CheckedBy.optional(),
  differingPixels: whole,
  /** By round, in the order taken. */
  samplesMs: z.array(z.array(positive).min(1)).min(1),
  /** Each round's number in the run, and each sample's pass. Cases that share both took turns. */
  pairing: z
    .object({
      rounds: z.array(whole),
      passes: z.array(z.array(whole)),
      /** It stopped because its speed-ups were known to --within, so its intervals are widened. */
      stoppedWhenSure: z.boolean().optional(),
    })
    .optional(),
  /** What the times are of: a call, a whole program from start to exit, or what its own clock covers. */
  clock: z.enum(['call', 'program', 'own']).optional(),
  medianMs: positive,
  /** Of a pinned case: the share of its calls' time that went on waiting for the core, and was taken out. */
  waitedShare: amount.optional(),
  /** Samples that could not be corrected, and were left out because another program was busy. */
  droppedSamples: whole.optional(),
  /** The run stopped while the case was still being timed, and --resume will time it afresh. */
  isUnfinished: z.boolean().optional(),
  speedup: z.object({ ratio: positive, low: amount, high: positive }).optional(),
  setupMs: amount,
  firstCallMs: amount,
  cpuMs: amount,
  /** A call with its transfer, where the strategy gave its own time. */
  wallMs: amount.optional(),
  /** With `wallMs`: what all of a call's threads waited for a core, the one that carries the counts too. */
  queuedMs: amount.optional(),
  peakBytes: amount,
  /** The part of `peakBytes` that is the harness's own. */
  harnessBytes: amount.optional(),
  /** The work was done in processes whose CPU time and memory this system does not show. */
  hasUnseenChildren: z.boolean().optional(),
  /** How many threads really took part in a call. */
  threadsUsed: whole.optional(),
  unsettledRounds: whole,
  workers: z.array(z.object({ busyMs: amount, cpu: z.string().optional() })).optional(),
  sumOfCounts: amount,
  /** Iterations a second of the bare recurrence, on one core. */
  coreLimit: positive.optional(),
  /** Iterations a second of a single orbit, which tells how fast the machine itself was running. */
  chainRate: positive.optional(),
  /** Iterations a second of several orbits in scalar arithmetic, on one core. */
  scalarLimit: positive.optional(),
  /** All the work over the busiest worker's, from the counts and the decomposition. */
  predictedSpeedup: positive.optional(),
  /** Of a user's kernel, whose decomposition we do not know: the same for the usual ones, by their names. */
  predictedSpeedups: z.record(z.string(), positive).optional(),
  pixelsOffF64: whole.optional(),
}).refine(
  ({ samplesMs, pairing }) =>
    !pairing ||
    (pairing.rounds.length === samplesMs.length &&
      samplesMs.every(({ length }, k) => length === pairing.passes[k]?.length)),
  { path: ['pairing'], error: 'it does not match the samples' },
);

const Diagnosis = z.object({
  /** How many pixels differ, and on which output. */
  summary: z.string().optional(),
  causes: z.array(z.string()),
  examples: z.array(
    z.object({
      row: whole,
      column: whole,
      re: z.number(),
      im: z.number(),
      expected: z.int(),
      /** Null where nothing was written. */
      actual: z.int().nullable(),
    }),
  ),
  hasUnwrittenLines: z.boolean().optional(),
  /** The examples have our count beside a colour, and not two counts. */
  isOfColours: z.boolean().optional(),
  map: Thumbnail,
  /** Where no cause fits: both pictures in 256 levels, and the start of the first orbit that differs. */
  pictures: z.object({ theirs: Thumbnail, ours: Thumbnail }).optional(),
  orbit: z.array(pair).optional(),
});

const Wrong = Identity.extend({
  status: z.literal('wrong'),
  reason: z.string(),
  differingPixels: whole,
  diagnosis: Diagnosis.optional(),
});

const Unfinished = Identity.extend({
  status: z.enum(['failed', 'timed-out', 'skipped']),
  reason: z.string(),
  /** It was given up, so that the run could keep to its time. */
  code: z.literal('too-slow').optional(),
});

const Environment = z.object({
  cpu: z.string(),
  /** How many cores the run could use, which in a container may be fewer than the CPU has. */
  cores: z.int().positive(),
  /** Where some of those are second threads or efficiency cores: the physical ones, fast and slow. */
  fullCores: z.int().positive().optional(),
  slowCores: whole.optional(),
  memoryBytes: amount,
  os: z.string(),
  node: z.string(),
  compiler: z.string().optional(),
  gpu: z.string().optional(),
  version: z.string(),
});

const StrategyRecord = z.object({
  name: z.string(),
  description: z.string(),
  builtIn: z.boolean(),
  buildsOn: z.string().optional(),
  /** With --against, the strategy that this one is as git has it. */
  earlierVersionOf: z.string().optional(),
  /** With --against A..B: its commit. One between the two ends is held only against its neighbours. */
  commit: z
    .object({ id: z.string(), subject: z.string(), isBetween: z.boolean().optional() })
    .optional(),
  threaded: z.boolean(),
  approximate: z.boolean(),
  skipsPixels: z.boolean(),
  offCpu: z.boolean(),
  /** It is a process of its own, and does not run inside one of the harness's. */
  isProgram: z.boolean().optional(),
  language: z.string().optional(),
  /** Of a user's file: its name, or the part of its path that tells it from the others. */
  file: z.string().optional(),
  /** It is only the inner function of a program that works in parallel. These flags time the whole. */
  partOf: z
    .object({ parallelism: z.enum(['MPI', 'processes', 'threads']), flags: z.string() })
    .optional(),
  /** Each of its calls compiles code, or loads compiled code, again. */
  compilesEachCall: z.boolean().optional(),
  /** A global limit that main or an option would set, and the value that we gave it. */
  setLimit: z.object({ name: z.string(), value: whole }).optional(),
  sources: z.array(z.object({ file: z.string(), text: z.string() })),
  /** Of its first source: the first and the last number of each run of lines that the kernel does not need. */
  unusedLines: z.array(z.tuple([whole, whole])).optional(),
});

const SourceProfile = z.object({
  /** What was profiled, on what, and with which tool. */
  title: z.string(),
  lines: z.array(
    z.object({
      line: whole,
      text: z.string(),
      hits: whole.optional(),
      ms: amount.optional(),
      share: amount.optional(),
      /** What the compiler says of the line. */
      remark: z.string().optional(),
    }),
  ),
  notes: z.array(z.string()),
});

export const Results = z.object({
  formatVersion: z.literal(FORMAT_VERSION),
  startedAt: z.string(),
  command: z.string(),
  /** The report's name, and the columns of its main table. */
  title: z.string().optional(),
  columns: z.array(z.string()).optional(),
  author: z.string().optional(),
  /** The user's own words, in Markdown. */
  notes: z.string().optional(),
  /** Which strategies the reports show, and how the main chart shows them. */
  only: z.array(z.string()).optional(),
  order: z.enum(['speed', 'given']).optional(),
  metric: z.enum(['speedup', 'time', 'first-call']).optional(),
  axis: z.enum(['log', 'linear']).optional(),
  /** Added by `profile --out`. */
  profiles: z.array(SourceProfile).optional(),
  environment: Environment,
  baseline: z.string(),
  /** The threshold is a share: 0.05 for 5%. There is one commit for each repository. */
  against: z
    .object({ revision: z.string(), commits: z.array(z.string()), threshold: amount })
    .optional(),
  seed: whole,
  /** Fingerprints of what --resume must not mix. */
  settings: z.record(z.string(), z.string()),
  plannedCases: whole,
  /** Whether cases of one picture were timed in different sittings. */
  resumed: z.boolean(),
  /** The run had time left, but more rounds could not have changed a rank. */
  stoppedEarly: z.boolean().optional(),
  cases: z.array(z.discriminatedUnion('status', [Timed, Wrong, Unfinished])),
  strategies: z.array(StrategyRecord),
  scenes: z.array(
    z.object({
      name: z.string(),
      ...picture,
      picture: Thumbnail,
      /** The width to which the main table moved, because the scene's own was too slow for a strategy. */
      mainWidth: z.int().positive().optional(),
    }),
  ),
});

export type Results = z.infer<typeof Results>;
export type SourceProfile = z.infer<typeof SourceProfile>;
export type Case = Results['cases'][number];
export type Identity = z.infer<typeof Identity>;
export type Timed = z.infer<typeof Timed>;
export type CheckedBy = z.infer<typeof CheckedBy>;
export type Skipped = z.infer<typeof Unfinished> & { status: 'skipped' };
export type Wrong = z.infer<typeof Wrong>;
export type Diagnosis = z.infer<typeof Diagnosis>;
export type Thumbnail = z.infer<typeof Thumbnail>;
export type Environment = z.infer<typeof Environment>;
export type StrategyRecord = z.infer<typeof StrategyRecord>;
