import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { delimiter, join } from 'node:path';

export function isFile(path: string): boolean {
  try {
    return fs.statSync(path).isFile();
  } catch {
    return false;
  }
}

export function isExecutable(path: string): boolean {
  try {
    fs.accessSync(path, fs.constants.X_OK);
    return fs.statSync(path).isFile();
  } catch (error) {
    // The Store and python.org install Python as an alias, which can be started though `stat` fails on it.
    const { code = '', syscall } = error as NodeJS.ErrnoException;
    return (
      process.platform === 'win32' &&
      syscall === 'stat' &&
      ['EACCES', 'EPERM', 'UNKNOWN'].includes(code)
    );
  }
}

/** Every program that a shell could start for these names or paths, in the order of the PATH's folders. */
export function findPrograms(...names: string[]): string[] {
  const folders = names.some((name) => /[\\/]/.test(name))
    ? ['']
    : (process.env.PATH ?? '').split(delimiter);
  const files = names.flatMap((name) =>
    process.platform === 'win32' ? [`${name}.exe`, name] : [name],
  );
  const paths = folders.flatMap((folder) =>
    files.map((file) => (folder ? join(folder, file) : file)),
  );
  return [...new Set(paths)].filter(isExecutable);
}

export function findProgram(name: string): string | undefined {
  return findPrograms(name).at(0);
}

let hasAppleTools: boolean | undefined;

/**
 * Some systems put a stub where a tool would be, which only offers to install it. Starting one
 * would open a window, so they are told by their places.
 */
export function whyOnlyAStub(path: string): string | undefined {
  if (
    process.platform === 'darwin' &&
    /^\/usr\/bin\/(cc|c\+\+|gcc|g\+\+|clang(\+\+)?|python3|git)$/.test(path)
  ) {
    hasAppleTools ??= spawnSync('xcode-select', ['-p']).status === 0;
    if (!hasAppleTools)
      return `${path} needs Apple's developer tools: run "xcode-select --install"`;
  }
  return undefined;
}

/** Why a process ended, from its exit status and the last thing that it wrote. */
export function explainExit(code: number | null, signal: string | null, stderr: string): string {
  if (/out of memory|MemoryError|bad_alloc/i.test(stderr)) return 'it ran out of memory';
  if (signal === 'SIGKILL') return 'it was killed (SIGKILL), perhaps for running out of memory';
  if (signal === 'SIGSEGV') return 'it crashed with a segmentation fault (SIGSEGV)';
  const lastLine = stderr.trim().split('\n').at(-1)?.slice(0, 300);
  const how = signal ? `it was ended by ${signal}` : `it exited with code ${code}`;
  return lastLine ? `${how}, after writing "${lastLine}"` : how;
}

/** Collects the end of what a stream says, for `explainExit`. */
export function tailOf(stream: NodeJS.ReadableStream | null): () => string {
  let tail = '';
  stream?.on('data', (chunk: Buffer) => (tail = (tail + chunk.toString()).slice(-8000)));
  return () => tail;
}
