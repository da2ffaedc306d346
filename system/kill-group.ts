import { spawnSync } from 'node:child_process';

/** Kills the process group that `pid` leads, if there still is one. */
export function killGroup(pid: number): void {
  try {
    if (process.platform === 'win32')
      spawnSync('taskkill', ['/pid', String(pid), '/t', '/f'], { windowsHide: true });
    else process.kill(-pid, 'SIGKILL');
  } catch {
    // It has gone already.
  }
}
