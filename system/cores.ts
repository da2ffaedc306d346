import { readFileSync } from 'node:fs';
import { availableParallelism, cpus } from 'node:os';
import { dirname, join } from 'node:path';

/** The text of a file of /proc or /sys; empty on systems that lack it. */
export function readSystemFile(path: string): string {
  try {
    return readFileSync(path, 'utf8');
  } catch {
    return '';
  }
}

/** A container's CPU limit in cores, from control groups of version 1 or 2. Node 20 ignores it. */
export function cpuQuota(read: (path: string) => string = readSystemFile): number {
  let least = Infinity;
  for (const line of read('/proc/self/cgroup').split('\n')) {
    const [, controllers, path] = line.split(':') as (string | undefined)[];
    if (!path || (controllers && !controllers.split(',').includes('cpu'))) continue;
    for (let group = path; ; group = dirname(group)) {
      const at = (file: string): string =>
        read(join('/sys/fs/cgroup', controllers ? 'cpu' : '', group, file));
      const words = controllers
        ? [at('cpu.cfs_quota_us'), at('cpu.cfs_period_us')]
        : at('cpu.max').split(' ');
      const cores = Number(words[0]) / Number(words[1]);
      if (cores > 0) least = Math.min(least, cores);
      if (group === dirname(group)) break;
    }
  }
  return least;
}

/** How many threads can really run at once. */
export function usableCores(): number {
  return Math.max(1, Math.min(availableParallelism(), Math.floor(cpuQuota())));
}

export function cpuModel(): string {
  return cpus().at(0)?.model.trim() || 'unknown CPU';
}
