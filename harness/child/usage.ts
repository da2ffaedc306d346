// CPU time and memory of this process and, on Linux, of every process under it.
import { readdirSync } from 'node:fs';
import { readSystemFile } from '../../strategies/system/cores.js';

function list(folder: string): string[] {
  try {
    return readdirSync(folder).filter((name) => /^\d+$/.test(name));
  } catch {
    return [];
  }
}

export function descendantsOf(pid: number | string): string[] {
  return list(`/proc/${pid}/task`)
    .flatMap((task) =>
      readSystemFile(`/proc/${pid}/task/${task}/children`).split(' ').filter(Boolean),
    )
    .flatMap((child) => [child, ...descendantsOf(child)]);
}

export function cpuMs(descendants: readonly string[]): number {
  const { user, system } = process.cpuUsage();
  const nanoseconds = descendants.flatMap((pid) =>
    list(`/proc/${pid}/task`).map(
      (task) => parseInt(readSystemFile(`/proc/${pid}/task/${task}/schedstat`)) || 0,
    ),
  );
  return (user + system) / 1e3 + nanoseconds.reduce((a, b) => a + b, 0) / 1e6;
}

export function peakBytes(descendants: readonly string[]): number {
  const peakOf = (pid: string): number =>
    Number(/VmHWM:\s*(\d+)/.exec(readSystemFile(`/proc/${pid}/status`))?.[1] ?? 0);
  // On Linux maxRSS starts from the parent's, so it serves only where there is no /proc.
  const own = peakOf('self') || process.resourceUsage().maxRSS;
  return 1024 * descendants.reduce((sum, pid) => sum + peakOf(pid), own);
}
