// Any program that speaks the protocol of docs/your-strategy.md on its standard input and output.
import type { Grid, Kernel, Notes, Strategy } from '../../contract.js';
import { fileProblem, messageOf } from '../../../system/errors.js';
import { spawnGuarded, stop } from '../../../system/guarded.js';
import { explainExit, findProgram, tailOf } from '../../../system/programs.js';
import { StreamReader } from '../../../system/stream-reader.js';
import { factsOf } from '../facts.js';
import type { UserFile } from '../loader.js';
import { FAULT_CODES, type FaultCode, KernelFault, type Pixels, type SentGrid } from '../pixels.js';
import { ONLY_ENTRY_POINT, type Survey } from '../survey.js';
import { adviceToRun } from '../../programs/advice.js';
import { readSource } from '../text.js';

const TYPES = { u1: Uint8Array, i4: Int32Array, f8: Float64Array };

/** Only our own Python adapter is sent `arrays`, or answers with a fault's code or with pixels of its own. */
export function request({
  re,
  im,
  maxIterations,
  radius,
  precision,
  julia,
  arrays,
}: SentGrid): Buffer {
  const fields = [
    re.length,
    im.length,
    maxIterations,
    radius,
    precision,
    julia ? 1 : 0,
    julia?.re ?? 0,
    julia?.im ?? 0,
    ...(arrays ? [JSON.stringify(arrays)] : []),
  ];
  const bytes = (axis: Float64Array): Buffer =>
    Buffer.from(axis.buffer, axis.byteOffset, axis.byteLength);
  return Buffer.concat([Buffer.from(`grid ${fields.join(' ')}\n`), bytes(re), bytes(im)]);
}

function versionIn(text: string): Record<string, string> {
  const [name, number = ''] = text.trim().slice(0, 80).split(' ');
  return { [name]: number };
}

/** Room for the pixels that are announced. The last call's serves again if it is of that shape. */
function pixelsOf([type, count]: string[], length: number, last?: Pixels): Pixels {
  const [Type, channels] = [TYPES[type as keyof typeof TYPES], Number(count)];
  const isSame = last?.values instanceof Type && last.values.length === channels * length;
  return { values: isSame ? last.values : new Type(channels * length), channels };
}

interface Running extends Kernel {
  readonly declared: string;
}

async function start(
  [program, ...args]: readonly string[],
  env?: NodeJS.ProcessEnv,
): Promise<Running> {
  const child = spawnGuarded(program, args, { stdio: 'pipe', env: { ...process.env, ...env } });
  const stderr = tailOf(child.stderr);
  child.stderr!.pipe(process.stderr, { end: false });
  child.stdin!.on('error', () => undefined); // if it has gone, its exit says why
  const ended = new Promise<string>((resolve) => {
    child.once('error', (error) => resolve(`it could not be started: ${fileProblem(error)}`));
    child.once('close', (code, signal) => resolve(explainExit(code, signal, stderr())));
  });
  const output = new StreamReader(child.stdout!, async () => new Error(await ended));

  let label: string | undefined;
  let versions: Kernel['versions'];
  let notes: Notes = {};
  let told: { code?: FaultCode; shape?: string[] } = {};
  let pixels: Pixels | undefined;
  const filesRead: string[] = [];

  /** What follows "mandelbench WORD" on its line. Anything else that it prints is passed over. */
  const expect = async (word: string): Promise<string> => {
    for (;;) {
      const [, said, rest] =
        /mandelbench (ready|counts|error|label|version|read|fault|pixels|waited|late)\b(.*)/.exec(
          await output.line(),
        ) ?? [];
      if (said === word) return rest.trim();
      if (said === 'error') throw new KernelFault(told.code, rest.trim());
      if (said === 'label') label = rest.trim().slice(0, 200);
      else if (said === 'version') versions = { ...versions, ...versionIn(rest) };
      else if (said === 'fault') told.code = FAULT_CODES.find((one) => one === rest.trim());
      else if (said === 'pixels') told.shape = rest.trim().split(' ');
      else if (said === 'read') filesRead.push(rest.trim());
      else if (said === 'waited') notes = { ...notes, waitedMs: Number(rest) };
      else if (said === 'late') notes = { ...notes, wroteLate: true };
      else if (said)
        throw new Error(`it said "mandelbench ${said}" where "mandelbench ${word}" was due`);
    }
  };

  const compute = async (grid: Grid, counts: Uint32Array): Promise<Notes> => {
    [notes, told] = [{}, {}];
    child.stdin!.write(request(grid));
    const time = await expect('counts');
    const computeMs = time === '' ? NaN : Number(time);
    if (!(computeMs >= 0)) throw new Error(`it gave "${time}" as its time in milliseconds`);
    pixels = told.shape && pixelsOf(told.shape, counts.length, pixels);
    const { buffer, byteOffset, byteLength } = pixels?.values ?? counts;
    await output.fill(new Uint8Array(buffer, byteOffset, byteLength));
    return { ...notes, computeMs };
  };

  try {
    return {
      declared: await expect('ready'),
      label,
      versions,
      compute,
      pixels: () => pixels,
      filesRead: () => filesRead,
      close: () => stop(child),
    };
  } catch (error) {
    await stop(child);
    throw error;
  }
}

/** The program is started to hear what it declares, and that same process serves the first open. */
export async function loadProgram(
  file: string,
  command: readonly string[],
  env?: NodeJS.ProcessEnv,
): Promise<Strategy> {
  const started = [await start(command, env)];
  return {
    ...factsOf(file, started[0].declared),
    runsIn: 'another program',
    isProgram: true,
    open: () => started.pop() ?? start(command, env),
  };
}

export const survey = (): Survey => ONLY_ENTRY_POINT;

export const entryPoint = 'speak the protocol';

/** Windows does not read the #! line of a script, so there we do. */
export function commandFor(file: string, platform = process.platform): string[] {
  const line =
    platform === 'win32' && !/\.exe$/i.test(file)
      ? /^#!(.*)/.exec(readSource(file))?.[1]
      : undefined;
  const [name, ...flags] =
    line
      ?.replace(/^\s*\S*\/(env\s+)?/, '')
      .trim()
      .split(/\s+/) ?? [];
  return name ? [findProgram(name) ?? name, ...flags, file] : [file];
}

export function load({ file }: UserFile): Promise<Strategy> {
  return loadProgram(file, commandFor(file)).catch((error: unknown) => {
    if (error instanceof KernelFault) throw error;
    throw new Error(
      `${messageOf(error)}, and never said "mandelbench ready". ${adviceToRun(file)}`,
    );
  });
}

export const importsIn = (): string[] => [];
