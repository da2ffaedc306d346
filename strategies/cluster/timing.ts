// How long the cluster waits for things. MANDELBENCH_PATIENCE, in seconds, scales them together:
// raise it on a slow network.

const patienceMs = 1000 * (Number(process.env.MANDELBENCH_PATIENCE) || 8);

export const TIMING = {
  /** Silence after which a worker counts as gone, and BullMQ gives its job to another. */
  lostMs: patienceMs,
  /** Between signs of life. */
  beatMs: patienceMs / 8,
  /** How long a run waits for its first workers. */
  joinMs: patienceMs / 2,
  /** How long the keys of a killed run stay. */
  expiryMs: patienceMs * 8,
  /** Between a worker's looks for new runs. */
  pollMs: 100,
};
