// For a small picture, starting the process costs more than the computing. So we keep the processes of a
// round, and reuse them for the other sizes of the scene. No process is used twice for the same size, because
// the rounds of a case must be independent.
import type { PlannedCase } from '../plan/cases.js';
import { variantKey } from '../results/cases.js';
import type { CaseProcess } from './case-process.js';

export class KeptProcesses {
  readonly #kept = new Set<CaseProcess>();
  readonly #served = new WeakMap<CaseProcess, PlannedCase[]>();
  /** The variants that went wrong when their process changed size, and get fresh ones from then on. */
  readonly #unshared = new Set<string>();

  canShare({ identity, strategy }: PlannedCase): boolean {
    // A process that works with others elsewhere cannot be frozen while it waits.
    const canWait = strategy.offCpu === undefined || !!strategy.onGpu;
    return canWait && !this.#unshared.has(variantKey(identity));
  }

  stopSharing({ identity }: PlannedCase): void {
    this.#unshared.add(variantKey(identity));
  }

  /** Returns whether it was kept. */
  keep(process: CaseProcess, served: PlannedCase): boolean {
    if (!this.canShare(served)) return false;
    this.#served.set(process, [...(this.#served.get(process) ?? []), served]);
    this.#kept.add(process);
    return true;
  }

  take(planned: PlannedCase): CaseProcess | undefined {
    const fits = (process: CaseProcess): boolean =>
      variantKey(process.planned.identity) === variantKey(planned.identity) &&
      !this.#served.get(process)!.includes(planned);
    const found = this.canShare(planned) ? [...this.#kept].find(fits) : undefined;
    if (found) this.#kept.delete(found);
    return found;
  }

  async end(): Promise<void> {
    const processes = [...this.#kept];
    this.#kept.clear();
    await Promise.all(processes.map(({ child }) => child.end()));
  }
}
