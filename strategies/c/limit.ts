import type { Precision } from '../contract.js';
import { ownLibrary, whyNotCompiled } from './library.js';

/** Runs the bare recurrence for some steps, and returns how many iterations that made. */
export type BareLoop = (steps: number) => number;

/** The forms of the loop in limit.c; none where there is no compiler. */
export function bareLoops(precision: Precision, kind: 'vector' | 'scalar' = 'vector'): BareLoop[] {
  if (whyNotCompiled('limit', precision)) return [];
  const run = ownLibrary('limit', precision).func(`double bare_${kind}(int32_t, int32_t)`);
  const loops: BareLoop[] = [];
  for (let form = 0; run(form, 1) > 0; form++) loops.push((steps) => run(form, steps) as number);
  return loops;
}
