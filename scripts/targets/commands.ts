// What whole commands take, from the start of the process to its end.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { median } from 'simple-statistics';
import { megabytes, roughDuration } from '../../reports/words/numbers.js';
import { packagePath } from '../../system/paths.js';
import type { Goal } from './goal.js';

const TELL_MEMORY =
  'data:text/javascript,import { writeSync } from "fs"; process.on("exit", () => writeSync(1, `${process.resourceUsage().maxRSS}`))';

function run(command: string): { ms: number; bytes: number } {
  const cwd = mkdtempSync(join(tmpdir(), 'mandelbench-'));
  try {
    const args = [
      '--import',
      TELL_MEMORY,
      packagePath('dist/scripts/cli.js'),
      ...command.split(' '),
    ];
    const start = performance.now();
    const output = execFileSync(process.execPath, args, { cwd, encoding: 'utf8', stdio: 'pipe' });
    return {
      ms: performance.now() - start,
      bytes: 1024 * Number(output.trim().split('\n').at(-1)),
    };
  } finally {
    rmSync(cwd, { recursive: true });
  }
}

function under(what: string, ms: number, seconds: number): Goal {
  return {
    what,
    measured: roughDuration(ms),
    target: `< ${seconds} s`,
    isMet: ms < 1000 * seconds,
  };
}

export function* commands(): Generator<Goal> {
  const [game, large] = [
    'render --scene game --size 16000 --out game.pbm',
    'render --size 32000 --out large.png',
  ];
  const medianOf = (command: string): number =>
    median(Array.from({ length: 9 }, () => run(command).ms));
  yield under(game, medianOf(game), 0.43);
  yield {
    what: 'the same at size 8, which is all start-up',
    measured: roughDuration(medianOf(game.replace('16000', '8'))),
  };
  const { ms, bytes } = run(large);
  yield under(large, ms, 20);
  yield {
    what: 'its peak memory',
    measured: megabytes(bytes),
    target: '< 500 MB',
    isMet: bytes < 5e8,
  };
  yield under('bench --quick', run('bench --quick').ms, 15);
  yield under('bench', run('bench').ms, 120);
}
