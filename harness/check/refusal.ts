import type { Diagnosis, Identity, Skipped, Wrong } from '../results/schema.js';

/** Ends a case without a time. */
export class Refusal extends Error {
  constructor(
    readonly outcome: Omit<Wrong, keyof Identity> | Omit<Skipped, keyof Identity>,
    /** Nothing that it drew shows that it is a kernel at all. */
    readonly isUnlikeTheSet = false,
  ) {
    super(outcome.reason);
  }

  static skipped(reason: string, code?: Skipped['code']): Refusal {
    return new Refusal({ status: 'skipped', reason, ...(code && { code }) });
  }

  static unlikeTheSet(reason: string): Refusal {
    return new Refusal({ status: 'skipped', reason }, true);
  }

  /** `where` says which output this is, and begins with a space. */
  static ofPixels(differingPixels: number, pixels: number, found: Diagnosis, where = ''): Refusal {
    const summary = `${differingPixels.toLocaleString('en')} of ${pixels.toLocaleString('en')} pixels differ${where}`;
    const reason = [summary, ...found.causes].join('; ');
    return new Refusal({
      status: 'wrong',
      reason,
      differingPixels,
      diagnosis: { ...found, summary },
    });
  }

  static wrong(reason: string, differingPixels = 0): Refusal {
    return new Refusal({ status: 'wrong', reason, differingPixels });
  }
}
