// The command that would time a file as a whole program, as far as its text tells.
import { dirname, extname, relative } from 'node:path';
import { joinFlags } from '../../system/flags.js';
import { meaningsOf } from '../loaders/names.js';
import { parallelismIn } from '../loaders/traits.js';
import { COMMAND_WORDS } from './command.js';

const WRITES_A_PICTURE =
  /["']P[1-6]\b|\.(png|p[pgbn]m|bmp|jpe?g|tga|gif|tiff?|npy|csv)\b|\b(imsave|imwrite|fwrite)\b/i;

/** The words for the arguments that it reads, such as {width} for `width = atoi(argv[1])`. It stops at one that is unknown. */
function argumentsIn(code: string, first: number): string[] {
  const words: string[] = [];
  for (const [, name, place] of code.matchAll(/(\w+)\s*=[^;=\n]*?\barg[vs]\[(\d)\]/g)) {
    const word =
      meaningsOf(name).find((one) => COMMAND_WORDS.includes(one)) ??
      (/^[nN]$/.test(name) ? 'size' : undefined);
    if (word) words[Number(place) - first] ??= `{${word}}`;
  }
  const gap = words.findIndex((word) => !word);
  return gap < 0 ? words : words.slice(0, gap);
}

/** From the working folder, unless the whole path is shorter. */
export function pathToType(file: string): string {
  const path = relative('.', file);
  return path.length < file.length ? path : file;
}

/** Flags of bench. Without the file's code, it is taken to want a size. */
export function flagsToRun(file: string, code?: string): string {
  const path = pathToType(file);
  const word = joinFlags([extname(path) || dirname(path) !== '.' ? path : `./${path}`]);
  if (code === undefined) return `--run "${word} {size}"`;
  const launcher = parallelismIn(code) === 'MPI' ? ['mpirun', '-n', '{threads}'] : [];
  const command = [...launcher, word, ...argumentsIn(code, /js$/.test(file) ? 2 : 1)].join(' ');
  // A figure of Matplotlib has a frame and axes, and so is not the picture itself.
  if (WRITES_A_PICTURE.test(code.replace(/savefig\(.*/g, ''))) return `--run "${command}"`;
  return `--run "${command}" --unchecked ${word}`;
}

/** For a file that cannot be loaded as a function, but may well be a program that writes a picture. */
export function adviceToRun(file: string): string {
  return `To time it as a whole program, try ${flagsToRun(file)}, with the arguments that it takes`;
}
