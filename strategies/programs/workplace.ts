// The folder in which a program runs: a likeness of its home, with copies of what it may read. So it
// finds its inputs and its output folders, and none of the user's own files can change.
import * as fs from 'node:fs';
import { basename, dirname, isAbsolute, join, relative, resolve, sep } from 'node:path';
import { PICTURE_ENDING } from '../../system/pictures/read.js';
import { isFile } from '../../system/programs.js';

/** Of the files that lie beside it, and that nothing names. */
const [MOST_FILES, LARGEST_FILE] = [200, 2 ** 20];
const [MOST_FOLDERS, DEEPEST] = [200, 2];
const NOT_ITS_OWN = /^(\.|node_modules$|__pycache__$)/;

const entriesOf = (folder: string): fs.Dirent[] => {
  try {
    return fs.readdirSync(folder, { withFileTypes: true });
  } catch {
    return [];
  }
};

function stampOf(file: string): string {
  const { size, mtimeNs } = fs.lstatSync(file, { bigint: true });
  return `${size} ${mtimeNs}`;
}

/** The relative paths among a source's strings. */
export function namedIn(text: string): string[] {
  return Array.from(text.matchAll(/["']([\w.][\w./ -]{0,200}\.\w{1,5})["']/g), ([, name]) => name);
}

export class Workplace {
  readonly top: string;
  /** The likeness of its home. It lies deep enough for "../out.ppm" to stay inside. */
  readonly here: string;
  /** Each copy, with the file that it was made from. */
  readonly #copies = new Map<string, { from: string; stamp: string }>();
  readonly #outside: string[] = [];
  #folders = new Set<string>();

  constructor(
    private readonly home: string,
    scratch: string,
  ) {
    this.top = fs.mkdtempSync(join(scratch, 'work-'));
    this.here = join(this.top, 'up', 'up', basename(home) || 'home');
    let room = MOST_FOLDERS;
    const mirror = (folder: string, depth: number): void => {
      fs.mkdirSync(this.placeOf(folder), { recursive: true });
      const inner = entriesOf(folder).filter(
        (entry) => entry.isDirectory() && !NOT_ITS_OWN.test(entry.name),
      );
      for (const { name } of depth < DEEPEST ? inner : [])
        if (depth === 0 || room-- > 0) mirror(join(folder, name), depth + 1);
    };
    mirror(home, 0);
  }

  /** Where a path of the user's lies in here. */
  placeOf(path: string): string {
    const inside = relative(this.home, path);
    const isNear =
      !isAbsolute(inside) && inside.split(sep).filter((part) => part === '..').length <= 2;
    if (isNear) return join(this.here, inside);
    const folder = dirname(path);
    if (!this.#outside.includes(folder)) this.#outside.push(folder);
    return join(this.top, String(this.#outside.indexOf(folder)), basename(path));
  }

  /** Makes room for a file that it may write, and copies it if it exists. Returns its place. */
  admit(path: string): string {
    const copy = this.placeOf(path);
    fs.mkdirSync(dirname(copy), { recursive: true });
    if (isFile(path)) {
      fs.copyFileSync(path, copy, fs.constants.COPYFILE_FICLONE);
      // An old date shows any write, however coarse the file system's clock is.
      fs.utimesSync(copy, 1e9, 1e9);
      this.#copies.set(copy, { from: path, stamp: stampOf(copy) });
    }
    return copy;
  }

  /** The small files of a folder, and the packages that a script there may import. */
  copyBeside(folder: string): void {
    const entries = entriesOf(folder).filter(
      ({ name }) => !PICTURE_ENDING.test(name) && !NOT_ITS_OWN.test(name),
    );
    for (const path of entries.slice(0, MOST_FILES).map(({ name }) => join(folder, name))) {
      if (isFile(join(path, '__init__.py'))) this.copyBeside(path);
      else if (isFile(path) && fs.statSync(path).size <= LARGEST_FILE) this.#tryToAdmit(path);
    }
  }

  #tryToAdmit(path: string): void {
    try {
      this.admit(path);
    } catch {
      // We may not read it, and then neither could the program.
    }
  }

  /** The files that a source's strings name, and the folders of those that it would write. */
  admitNamedIn(text: string): void {
    for (const name of namedIn(text)) {
      const path = resolve(this.home, name);
      if (!PICTURE_ENDING.test(name) || !isFile(path)) this.#tryToAdmit(path);
      else fs.mkdirSync(dirname(this.placeOf(path)), { recursive: true });
    }
  }

  /** Lets a script find the packages that are installed for it. */
  linkPackages(script: string): void {
    for (let folder = dirname(script); folder !== dirname(folder); folder = dirname(folder)) {
      const packages = join(folder, 'node_modules');
      if (!fs.existsSync(packages)) continue;
      try {
        fs.symlinkSync(packages, join(this.top, 'node_modules'), 'junction');
      } catch {
        // Some file systems have no links. A script that needs a package will then name it.
      }
      return;
    }
  }

  #all(folder = this.top): { path: string; isFolder: boolean }[] {
    return entriesOf(folder).flatMap((entry) => {
      const path = join(folder, entry.name);
      // Python's compiled files may stay, as they would at home.
      if (entry.name === '__pycache__') return [];
      if (entry.isDirectory()) return [{ path, isFolder: true }, ...this.#all(path)];
      return entry.isFile() ? [{ path, isFolder: false }] : [];
    });
  }

  /** The files that are new or changed since `reset`. */
  written(): string[] {
    return this.#all()
      .filter(({ path, isFolder }) => !isFolder && this.#copies.get(path)?.stamp !== stampOf(path))
      .map(({ path }) => path);
  }

  /** Undoes the last call, so that every call does the same work and no old picture passes for a new one. */
  reset(): void {
    const folders = (): string[] =>
      this.#all()
        .filter(({ isFolder }) => isFolder)
        .map(({ path }) => path);
    if (this.#folders.size === 0) this.#folders = new Set(folders());
    for (const path of [...this.written(), ...folders().filter((one) => !this.#folders.has(one))])
      fs.rmSync(path, { recursive: true, force: true });
    for (const [copy, { from }] of this.#copies) if (!isFile(copy)) this.admit(from);
  }
}
