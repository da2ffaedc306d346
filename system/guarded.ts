// Child processes that cannot outlive us, even if we are killed outright.
//
// A child in a busy loop would not notice that its parent has gone. So each child leads a process
// group, which its own children join, and a guardian process kills those groups once our end of
// its pipe closes.
import { type ChildProcess, spawn, type SpawnOptions } from 'node:child_process';
import type { Socket } from 'node:net';
import { fileURLToPath } from 'node:url';
import { killGroup } from './kill-group.js';

const IN_GUARDED_GROUP = 'MANDELBENCH_GUARDED';

let guardian: Socket | undefined;

function tellGuardian(line: string): void {
  if (!guardian) {
    const script = fileURLToPath(new URL('guardian.js', import.meta.url));
    const child = spawn(process.execPath, [script], {
      detached: true,
      stdio: ['pipe', 'ignore', 'ignore'],
      windowsHide: true,
    });
    child.unref();
    guardian = (child.stdin as Socket).unref().on('error', () => undefined);
  }
  guardian.write(`${line}\n`);
}

/** On Windows a detached process has no console, so each of its children would open one unless told to hide it. */
export function spawnGuarded(command: string, args: string[], options: SpawnOptions): ChildProcess {
  if (process.env[IN_GUARDED_GROUP]) return spawn(command, args, { ...options, windowsHide: true });
  const env = { ...(options.env ?? process.env), [IN_GUARDED_GROUP]: '1' };
  const child = spawn(command, args, { ...options, env, detached: true, windowsHide: true });
  const { pid } = child;
  if (pid !== undefined) {
    tellGuardian(`+${pid}`);
    child.once('exit', () => {
      killGroup(pid);
      tellGuardian(`-${pid}`);
    });
  }
  return child;
}

/** Starts one of our own scripts, with a message channel that carries typed arrays. */
export function forkGuarded(script: URL, output: 'pipe' | 'ignore' = 'ignore'): ChildProcess {
  return spawnGuarded(process.execPath, [fileURLToPath(script)], {
    stdio: ['ignore', output, 'ignore', 'ipc'],
    serialization: 'advanced',
  });
}

/** Kills the child, and waits until it has gone. */
export async function stop(child: ChildProcess): Promise<void> {
  if (child.pid === undefined || child.exitCode !== null || child.signalCode !== null) return;
  const gone = new Promise((resolve) => child.once('exit', resolve));
  killGroup(child.pid);
  child.kill('SIGKILL');
  await gone;
}
