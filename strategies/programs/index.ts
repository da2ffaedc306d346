// The adapter for a whole program. A call is a process, from its start to its exit, and its pixels
// are those of the picture that it wrote.
import { closeSync, fstatSync, openSync, readSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { basename, dirname, normalize, parse, relative, sep } from 'node:path';
import { usableCores } from '../../system/cores.js';
import { keepToCores } from '../../system/pinning.js';
import { explainExit } from '../../system/programs.js';
import { type Ended, runWhole } from '../../system/whole-run.js';
import type { Grid, Kernel, Notes, Strategy } from '../contract.js';
import type { Tools } from '../index.js';
import type { Pixels } from '../loaders/pixels.js';
import { type Built, MissingTool } from './build.js';
import { type Command, filledIn, names, timeIn, valuesFor, type WholeProgram } from './command.js';
import { type Output, PictureFinder } from './picture.js';
import { resolveCommand } from './resolve.js';
import { Workplace } from './workplace.js';

/** Of each file that it writes, and of what it prints. */
const MOST_BYTES = 2 ** 30;
const MOST_OUTPUTS = 100;
const TAIL_BYTES = 65_536;
/** With these it opens no window. Open MPI would refuse to share a core. */
const VARIABLES = {
  DISPLAY: undefined,
  WAYLAND_DISPLAY: undefined,
  MPLBACKEND: 'Agg',
  OMPI_MCA_rmaps_base_oversubscribe: '1',
  NODE_CHANNEL_FD: undefined,
};

function tailOf(file: number): string {
  const { size } = fstatSync(file);
  const bytes = Buffer.alloc(Math.min(size, TAIL_BYTES));
  readSync(file, bytes, 0, bytes.length, size - bytes.length);
  return bytes.toString();
}

interface Finished extends Ended {
  /** The ends of its standard output and of its standard error. */
  readonly printed: string;
  readonly wantedInput: boolean;
}

function runOnce(words: string[], { stdin }: Command, streams: string): Finished {
  // A line that nobody is meant to read shows whether it asks for input.
  if (!stdin) writeFileSync(`${streams}.in`, '\n');
  const stdio = [
    openSync(stdin ?? `${streams}.in`, 'r'),
    openSync(`${streams}.out`, 'w+'),
    openSync(`${streams}.err`, 'w+'),
  ] as const;
  try {
    const ended = runWhole({
      words,
      env: { ...process.env, ...VARIABLES },
      stdio,
      mostBytes: MOST_BYTES,
    });
    const hasRead = !stdin && readSync(stdio[0], Buffer.alloc(1)) === 0;
    const printed = `${tailOf(stdio[1])}\n${tailOf(stdio[2])}`;
    return { ...ended, printed, wantedInput: hasRead && !/^mpi/.test(basename(words[0])) };
  } finally {
    stdio.forEach((file) => closeSync(file));
  }
}

function withAdvice(problem: string, { printed, wantedInput }: Finished): Error {
  const advice = wantedInput
    ? '; it reads its standard input, so give it a file as "stdin" in a study'
    : /\$?DISPLAY\b|open display|HeadlessException|video device/i.test(printed)
      ? '; it needs a display, and only a program that writes its picture can be checked'
      : '';
  return new Error(problem + advice);
}

function notesOf({ ms, cpuMs, waitedMs, printed }: Finished, { clock }: Command): Notes {
  const computeMs = clock ? timeIn(printed, clock) : ms;
  if (computeMs === undefined)
    throw new Error(`it printed no line that fits its clock, "${clock}"`);
  // Its clock may count CPU time alone. So only the wait that cannot have fitted outside it is taken out.
  const outsideMs = Math.max(0, ms - computeMs);
  const own = waitedMs !== undefined && waitedMs < ms ? Math.max(0, waitedMs - outsideMs) : 0;
  return { computeMs, waitedMs: own, program: { ms, cpuMs, isOneThread: waitedMs !== undefined } };
}

const blankFor = ({ re, im }: Grid): Pixels => ({
  values: new Uint8Array(re.length * im.length),
  channels: 1,
});

function kernelOf(command: Command, built: Built, place: Workplace, threads: number): Kernel {
  const finder = new PictureFinder();
  const streams = `${place.top}-std`;
  let pixels: Pixels | undefined;
  process.chdir(place.here);
  const compute = async (grid: Grid): Promise<Notes> => {
    const values = valuesFor(grid, threads);
    const ran = runOnce(
      built.words.map((word) => filledIn(word, values)),
      command,
      streams,
    );
    const all: Output[] = [
      { name: 'stdout', path: `${streams}.out` },
      ...place.written().map((path) => ({ name: relative(place.here, path), path })),
    ];
    if (ran.signal === 'SIGXFSZ' || all.some(({ path }) => statSync(path).size >= MOST_BYTES))
      throw withAdvice('it wrote or printed more than the limit of 1 GB', ran);
    const last = ran.printed
      .replaceAll(place.here + sep, '')
      .replace(/[^\P{C}\n]|\uFFFD/gu, '')
      .trim()
      .split('\n')
      .slice(-3)
      .join(' ')
      .slice(-300);
    if (ran.code !== 0) throw withAdvice(explainExit(ran.code, ran.signal, last), ran);
    const named = command.picture && normalize(filledIn(command.picture, values));
    const outputs = named
      ? all.filter(({ name }) => name === named || basename(name) === named)
      : all;
    if (outputs.length > MOST_OUTPUTS)
      throw new Error(
        `it wrote over ${MOST_OUTPUTS} files: name its picture in a study, as in "picture: ${all[1].name}"`,
      );
    const isSized = names(command, 'size', 'width', 'height');
    const finding = finder.find(outputs, isSized ? [grid.re.length, grid.im.length] : undefined);
    pixels = command.mayDrawNothing
      ? ((await finding.catch(() => undefined)) ?? blankFor(grid))
      : await finding;
    if (!pixels)
      throw withAdvice(
        `it wrote no picture${named ? ` called ${named}` : ''}: none is in what it printed${last && `, which ends "${last}",`} or in a file`,
        ran,
      );
    return notesOf(ran, command);
  };
  return {
    label: built.label,
    compiled: built.compiled,
    compute,
    outsideClock: { prepare: () => place.reset() },
    pixels: () => pixels,
    filesRead: () => [],
    close() {
      process.chdir(dirname(place.top));
      for (const path of [place.top, `${streams}.out`, `${streams}.err`])
        rmSync(path, { recursive: true, force: true });
    },
  };
}

/** For `verify PICTURE`, which runs nothing. */
function existingPicture(path: string): Kernel {
  const finder = new PictureFinder();
  let pixels: Pixels | undefined;
  return {
    async compute() {
      pixels = await finder.find([{ name: basename(path), path }]);
      if (!pixels) throw new Error('it holds no picture that can be read');
    },
    pixels: () => pixels,
  };
}

export async function load({ file, command }: WholeProgram, tools: Tools): Promise<Strategy> {
  const facts = { name: parse(file).name, description: 'A whole program.', isProgram: true };
  if (command.words.length === 0) return { ...facts, open: () => existingPicture(file) };
  const place = new Workplace(command.folder, tools.scratch!);
  place.copyBeside(command.folder);
  try {
    const built = await resolveCommand(command, tools, place);
    const open: Strategy['open'] = ({ threads }) => {
      // One that cannot be told its threads counts the cores, and so must see no more than its row has.
      const isCounting = 'MANDELBENCH_THREADS' in process.env && !names(command, 'threads');
      if (isCounting && threads < usableCores()) keepToCores(threads);
      return kernelOf(command, built, place, threads);
    };
    return { ...facts, open };
  } catch (error) {
    if (!(error instanceof MissingTool)) throw error;
    return { ...facts, unavailable: () => error.message, open: () => Promise.reject(error) };
  }
}
