// Holds a kernel's own clock against ours, and against the CPU time that it used.

/** The shortest times of several calls, in milliseconds. `wallMs` is our clock minus the waits for a core. */
export interface Readings {
  readonly ownMs: number;
  readonly wallMs: number;
  readonly cpuMs: number;
}

const UNITS: readonly [name: string, ms: number][] = [
  ['minutes', 6e4],
  ['seconds', 1e3],
  ['microseconds', 1e-3],
  ['nanoseconds', 1e-6],
];

/** The unit in which `given` would be about `trueMs`, as advice. */
function likelyUnit(given: number, trueMs: number): string | undefined {
  const [name] = UNITS.find(([, ms]) => Math.abs(Math.log10((given * ms) / trueMs)) < 0.8) ?? [];
  return name && `it seems to report ${name}, and must report milliseconds`;
}

const show = (ms: number): string => `${Number(ms.toPrecision(2))} ms`;

/** Why a time that is longer than its whole call is refused. */
export function overstatedTime(given: number, wallMs: number): string {
  const cause =
    likelyUnit(given, wallMs) ??
    (given > wallMs
      ? 'perhaps it adds up the CPU time of its threads, as clock() does'
      : undefined);
  const said = `it gave ${given} ms as its own time, for a call that took ${wallMs.toFixed(3)} ms`;
  return cause ? `${said}: ${cause}` : said;
}

/**
 * A call takes longer than a kernel's own time, since the counts must be carried back. But that
 * costs as much for `idle`, a grid of the same size whose orbits all escape at once. Whatever the
 * real grid takes beyond that is computing, and must show on the kernel's clock.
 */
export function understatedTime(real: Readings, idle: Readings): string | undefined {
  const workMs = real.wallMs - idle.wallMs;
  if (workMs < 0.5 * idle.wallMs + 0.2 || real.ownMs > workMs / 3) return undefined;
  const cause = likelyUnit(real.ownMs, workMs) ?? 'it must time all of its work';
  const cpu = real.cpuMs > 3 * real.ownMs ? `, and used ${show(real.cpuMs)} of CPU time` : '';
  return `its own clock cannot be true: it gave ${show(real.ownMs)} for a call that computed for ${show(workMs)}${cpu}; ${cause}`;
}
