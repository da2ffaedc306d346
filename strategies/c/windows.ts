// The flags that a C compiler needs on Windows. They differ between MinGW's versions and LLVM's own build.
import { spawnSync } from 'node:child_process';
import { rmSync } from 'node:fs';
import { cachedFile } from '../../system/cache.js';

const UNALIGNED_MOVES = '-Wa,-muse-unaligned-vector-move';

const known = new Map<string, boolean>();

/** Whether a small program builds with the flag. */
function accepts([compiler, ...own]: readonly string[], flag: string): boolean {
  const key = JSON.stringify([compiler, own, flag]);
  if (compiler && !known.has(key)) {
    const source = cachedFile('try.c', 'int main(void) { return 0; }\n');
    const program = `${source}.${crypto.randomUUID()}.exe`;
    const { status } = spawnSync(compiler, [...own, source, flag, '-o', program], {
      stdio: 'ignore',
      windowsHide: true,
    });
    rmSync(program, { force: true });
    known.set(key, status === 0);
  }
  return known.get(key) ?? false;
}

/**
 * Without -static, Windows would find MinGW's own libraries only on the PATH. And gcc for Windows aligns its
 * stack to 16 bytes, yet stores wider vectors there as if they were aligned, which crashes. An assembler from
 * binutils 2.38 on can mend that. With an older one, the only safe way is to use no such vectors.
 */
export function windowsFlags(command: readonly string[]): string[] {
  const [compiler = '', ...own] = command;
  const version =
    compiler &&
    spawnSync(compiler, [...own, '--version'], { encoding: 'utf8', windowsHide: true }).stdout;
  if (process.arch !== 'x64' || /clang/.test(version)) return ['-static'];
  return ['-static', accepts(command, UNALIGNED_MOVES) ? UNALIGNED_MOVES : '-mno-avx'];
}

/** On Windows the mathematics is in the C library, and LLVM's own build would look for an m.lib that is not there. */
export const mathLibrary = (): string[] => (process.platform === 'win32' ? [] : ['-lm']);
