// A strategy at work on a grid, in a process of its own, with every output checked.
import type { Answer } from '../check/answer.js';
import { Fault, type Session } from '../child/session.js';
import type { Samples } from '../child/subject.js';
import { pixelsOf } from '../results/cases.js';
import { withoutSecrets } from '../results/privacy.js';
import type { Case, Identity, Timed, Wrong } from '../results/schema.js';
import type { Limits } from './context.js';
import type { Trial } from './plan.js';

const LONGEST_REASON = 4000;

type Untimed = Exclude<Case, Timed>;

/** Ends a case without a time. */
export class Ending extends Error {
  constructor(
    readonly outcome: Omit<Wrong, keyof Identity> | { status: 'skipped'; reason: string },
  ) {
    super(outcome.reason);
  }
}

/** The case that an error amounts to. Any other error is the harness's own, and is thrown on. */
export function endedBy(error: unknown, identity: Identity): Untimed {
  if (!(error instanceof Ending || error instanceof Fault)) throw error;
  const reason = withoutSecrets(error.message).slice(0, LONGEST_REASON);
  return {
    ...identity,
    ...(error instanceof Ending ? error.outcome : { status: error.status }),
    reason,
  };
}

export class Turn {
  label?: string;
  setupMs = 0;
  /** The most in any output so far. */
  differingPixels = 0;

  constructor(
    readonly session: Session,
    readonly limits: Limits,
    readonly trial: Trial,
  ) {}

  get pixels(): number {
    return pixelsOf(this.trial.identity);
  }

  async open({ grid }: Answer): Promise<void> {
    const reason = await this.session.ask(this.limits.setUp, 'unavailable', grid);
    if (reason) throw new Ending({ status: 'skipped', reason });
    const { threads, decomposition } = this.trial.identity;
    const opened = await this.session.ask(
      this.limits.setUp,
      'open',
      { threads, decomposition, precision: grid.precision },
      grid,
    );
    this.label = opened.label && withoutSecrets(opened.label);
    this.setupMs = opened.setupMs;
  }

  /**
   * Returns the number of differing pixels, or ends the case. `when` says which output this is,
   * and `guess` what may be wrong if none of the usual causes fits.
   */
  async judge(output: Samples, answer: Answer, when = '', guess?: string): Promise<number> {
    const { tooLong, ms } = this.limits.perCall;
    if (output.samplesMs.some((sample) => sample > ms)) throw new Fault('timed-out', tooLong);
    const counts = (): Promise<Uint32Array> => this.session.fetchCounts(this.pixels);
    const verdict = await answer.judge(
      { digest: output.digest, counts },
      !!this.trial.entrant.approximate,
    );
    const { differingPixels } = verdict;
    if (!output.gridIsIntact)
      throw new Ending({
        status: 'wrong',
        reason: 'it writes into the grid, which it may only read',
        differingPixels,
      });
    if (verdict.isRight) return differingPixels;

    const { diagnosis } = verdict;
    const differ = `${differingPixels.toLocaleString('en')} of ${this.pixels.toLocaleString('en')} pixels differ${when}`;
    const causes = diagnosis.causes.length === 0 && guess ? [guess] : diagnosis.causes;
    const reason = [differ, ...causes].join('; ');
    throw new Ending({ status: 'wrong', reason, differingPixels, diagnosis });
  }

  /** The first call, checked. */
  async firstCall(answer: Answer): Promise<Samples> {
    const output = await this.session.ask(this.limits.calls(1, this.pixels), 'call');
    this.differingPixels = await this.judge(output, answer);
    return output;
  }
}
