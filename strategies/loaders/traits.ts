// What a piece of code plainly does, told from its text. The languages are alike enough for one reading.
import { reachable, type Signature } from './survey.js';

const VALUE = String.raw`(?<![\w.])[A-Za-z_]\w*(?:(?:\.|->)\w+(?:\(\))?|\[[^\]]*\])*`;
const SQUARE = new RegExp(
  [
    String.raw`(${VALUE})\s*\*=?\s*\1(?![\w.[(])`,
    String.raw`(${VALUE})\s*\*\*\s*2\b`,
    String.raw`pow\w*\(\s*(${VALUE})\s*,\s*2[.0]*\)`,
    String.raw`(?:mul|times)\w*\(\s*(${VALUE})\s*,\s*\4\s*[,)]`,
    String.raw`(${VALUE})\.(?:mul|times)\w*\(\5\)`,
    String.raw`(${VALUE})\.(?:sqr|squared?)\(\)`,
  ].join('|'),
  'gi',
);

/** A loop, or a function that calls itself. */
export function hasLoop(code: string, name: string): boolean {
  return /\b(for|while|goto)\b/.test(code) || code.split(`${name}(`).length > 2;
}

/** Whether it squares a number in any way. Code that does not cannot draw the set by itself. */
export function maySquare(code: string): boolean {
  return (
    code.search(SQUARE) >= 0 || /\*\*\s*\d| \*\* \w|pow|mul|squ?a?r(?!t)|\((\w+), ?\1\b/i.test(code)
  );
}

/** Either z² with something added, or the squares of the two parts of z. */
export function hasRecurrence(code: string): boolean {
  const squares = [...code.matchAll(SQUARE)];
  const isAddedTo = ({ 0: text, index }: RegExpExecArray): boolean =>
    /^\s*(\+\s*[A-Za-z(]|\)?\.(add|plus))/.test(code.slice(index + text.length)) ||
    /[A-Za-z]\w*\s*\+\s*$|add\w*\($/i.test(code.slice(Math.max(0, index - 40), index));
  return (
    squares.some(isAddedTo) || new Set(squares.map((one) => one.slice(1).find(Boolean))).size > 1
  );
}

/** Whether its own loop plainly iterates z² + c. The step may be a function with no loop. */
export function iterates({ name, code, uses }: Signature, all: readonly Signature[]): boolean {
  const stepsIn = (text: string): string[] =>
    all
      .filter(
        (one) => uses.includes(one.name) && text.includes(one.name) && !hasLoop(one.code, one.name),
      )
      .map((one) => one.code);
  return hasLoop(code, name) && hasRecurrence([...reachable([code], stepsIn)].join('\n'));
}

const HARMFUL =
  /\b(unlink|rmdir|rmtree|rm|rename|system|popen|exec[lv]\w*|execSync|spawnSync|kill|urlopen|fetch)(Sync)?\s*\(|(?<![.\w])remove\s*\(|\b(os\.remove|subprocess|socket|requests)\b/;

/** The first thing that it calls which deletes files, runs a command or uses the network. */
export function harmIn(code: string): string | undefined {
  return HARMFUL.exec(code)?.[0].replace(/\s*\($/, '');
}

export function usesAWindow(code: string): boolean {
  return /\b(tkinter|turtle|pygame|pyglet|PyQt\d|PySide\d|SDL_\w+|glut[A-Z]\w+|glfw[A-Z]\w+|gl(Begin|Vertex\w+)|XOpenDisplay|mlx_\w+|initgraph|InitWindow|RenderWindow|CreateWindow\w*|QApplication|imshow|pcolor\w*|document|getContext|createCanvas|putImageData|fillRect)\b|\.show\(\)/.test(
    code,
  );
}

const PARALLELISM = {
  MPI: /\bMPI_Init|\bmpi4py\b/,
  processes: /\bPool\(|\bProcess\(|ProcessPoolExecutor|\bParallel\(|\bfork\(|\bdask\b/,
  threads:
    /#\s*pragma\s+omp\s+parallel|\bpthread_create\b|\bstd::(j?thread|async)\b|<\s*j?thread\s*>|\bThread\(|ThreadPool|\bnew Worker\(|\bparallel\s*=\s*True/,
};

export type Parallelism = keyof typeof PARALLELISM;

export function parallelismIn(code: string): Parallelism | undefined {
  return (Object.keys(PARALLELISM) as Parallelism[]).find((kind) => PARALLELISM[kind].test(code));
}
