// Starts the processes of a run. Booting Node takes longer than a short round, and uses one core,
// so two boot at once. The spare one is idle by the time that anything is timed.
import { usableCores } from '../../strategies/system/cores.js';
import { Session, type SessionSettings } from './session.js';

const BOOT = { ms: 60_000, tooLong: 'its process did not start' };

export class Starter {
  /** By whether they may use TLS: the rest of the settings is the same all through a run. */
  readonly #ready = new Map<boolean, Session[]>();
  #spentMs = 0;
  #started = 0;

  /** What starting one costs, on average. */
  get meanMs(): number {
    return this.#spentMs / Math.max(1, this.#started);
  }

  async take(settings: SessionSettings): Promise<Session> {
    const ready = this.#ready.get(!!settings.mayUseTls) ?? [];
    this.#ready.set(!!settings.mayUseTls, ready);
    if (ready.length === 0) {
      const start = performance.now();
      ready.push(
        ...Array.from({ length: Math.min(2, usableCores()) }, () => new Session(settings)),
      );
      // One that did not start fails the first request that is made of it.
      await Promise.allSettled(ready.map((session) => session.ask(BOOT, 'ping')));
      this.#spentMs += performance.now() - start;
      this.#started += ready.length;
    }
    return ready.pop()!;
  }

  async close(): Promise<void> {
    await Promise.all([...this.#ready.values()].flat().map((session) => session.end()));
    this.#ready.clear();
  }
}
