import type { Identity, Wrong } from '../results/schema.js';

/** Ends a case without a time. */
export class Refusal extends Error {
  constructor(
    readonly outcome: Omit<Wrong, keyof Identity> | { status: 'skipped'; reason: string },
  ) {
    super(outcome.reason);
  }

  static wrong(reason: string, differingPixels = 0): Refusal {
    return new Refusal({ status: 'wrong', reason, differingPixels });
  }
}
