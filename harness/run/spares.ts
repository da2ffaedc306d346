// A quick run would spend most of its time on starting processes. So there, the processes of the
// small size are kept, and each takes one more round at the main size.
import type { PlannedCase } from '../plan/cases.js';
import { variantKey } from '../results/cases.js';
import type { CaseProcess } from './case-process.js';

export class Spares {
  #kept: CaseProcess[] = [];

  #find({ identity }: PlannedCase): CaseProcess | undefined {
    return this.#kept.find(({ planned }) => variantKey(planned.identity) === variantKey(identity));
  }

  /** Returns whether it was kept. A user's kernel never is: it may not expect another size. */
  keep(process: CaseProcess): boolean {
    const { source, offCpu, onGpu } = process.planned.strategy;
    const mayBeKept = 'builtIn' in source && (offCpu === undefined || !!onGpu);
    if (mayBeKept) this.#kept.push(process);
    return mayBeKept;
  }

  has(planned: PlannedCase): boolean {
    return !!this.#find(planned);
  }

  take(planned: PlannedCase): CaseProcess | undefined {
    const found = this.#find(planned);
    this.#kept = this.#kept.filter((process) => process !== found);
    return found;
  }

  async end(): Promise<void> {
    await Promise.all(this.#kept.splice(0).map(({ child }) => child.end()));
  }
}
