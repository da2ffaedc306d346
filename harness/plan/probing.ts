// Before a run is planned, each kernel that was not written for us is probed for its model.
// What its code fixes, and the user has left open, then becomes the picture of the whole run.
import { greatest } from 'd3-array';
import { usableCores } from '../../system/cores.js';
import { groupsOf, inParallel } from '../../system/lists.js';
import { fixedIn } from '../conventions/reach.js';
import type { Context } from '../process/context.js';
import type { Scene } from '../scenes/scenes.js';
import type { SceneFields, Study } from '../settings/catalogue.js';
import { type Sweep, type Variant, variantsOf } from './cases.js';
import type { PlannedStrategy } from './planned-strategy.js';
import { probeVariant } from './probe-variant.js';
import { reachOf } from '../conventions/subject.js';
import { THREADS } from '../results/dimensions.js';
import { choose, type Probe } from './choosing.js';
import { type Chosen, withLeftovers } from './leftovers.js';

/** The variants of the strategies, each with its model or its refusal. */
async function probeAll(
  strategies: readonly PlannedStrategy[],
  sweep: Sweep,
  pictures: readonly Scene[],
  context: Context,
): Promise<Variant[]> {
  const variants = variantsOf(strategies, sweep, pictures.length);
  const probed = new Map<Variant, Variant[]>();
  const seenThreaded = new Map<PlannedStrategy, PlannedStrategy>();
  // Variants that differ only in their threads share one model, and each is then checked against it.
  const alike = groupsOf(variants, ({ strategy, fields: { precision, build, env, params } }) =>
    JSON.stringify([strategy.name, precision, build, env, params]),
  );
  await inParallel(alike, usableCores(), async (same) => {
    const { usedSeveralCores, ...found } = await probeVariant(
      same[0],
      same.map(({ fields }) => fields.threads!),
      pictures[0],
      context,
    );
    const { strategy, fields } = same[0];
    // A program that is seen to use several cores is threaded after all, and takes part in that sweep.
    if (usedSeveralCores && !strategy.threaded) {
      const threaded = seenThreaded.get(strategy) ?? { ...strategy, threaded: true };
      seenThreaded.set(strategy, threaded);
      const counts = THREADS.fieldsFor(threaded, sweep.get(THREADS) as number[] | undefined);
      probed.set(
        same[0],
        counts.map((own) => ({ strategy, fields: { ...fields, ...own }, ...found })),
      );
    } else for (const variant of same) probed.set(variant, [{ ...variant, ...found }]);
  });

  return variants
    .flatMap((variant) => probed.get(variant)!)
    .map((variant) => ({
      ...variant,
      strategy: seenThreaded.get(variant.strategy) ?? variant.strategy,
    }));
}

/** The variants to run. Helpers have left them, and inner kernels may have joined them. */
export async function probedVariants(
  strategies: readonly PlannedStrategy[],
  sweep: Sweep,
  pictures: readonly Scene[],
  context: Context,
): Promise<Chosen> {
  const probe: Probe = (some) => probeAll(some, sweep, pictures, context);
  return withLeftovers(strategies, await choose(strategies, probe), probe);
}

/** The study, with the size, the limit and the view that most kernels fix, where the user has asked for none. */
export function withAdopted(study: Study, variants: readonly Variant[]): Study {
  const has = (...names: (keyof Study)[]): boolean =>
    names.some((name) => study[name] !== undefined);
  const fixed = variants.flatMap(({ model }) => (model ? [fixedIn(model)] : []));
  const commonest = (parts: readonly SceneFields[]): SceneFields =>
    greatest(
      groupsOf(parts, (part) => JSON.stringify(part)).filter(([part]) =>
        Object.values(part).some(Boolean),
      ),
      ({ length }) => length,
    )?.[0] ?? {};
  const isJuliaOnly = ({ strategy: { source } }: Variant): boolean =>
    reachOf(source)?.sets === 'julia';
  const sizes =
    !has('sizes') && commonest(variants.map(({ sides }) => ({ sizes: sides?.join('x') })));
  if (has('scene', 'scenes')) return { ...study, ...sizes };
  const users = variants.filter(({ model }) => model);
  const hasView = has('re', 'im', 'center', 'extent');
  return {
    ...study,
    ...sizes,
    ...(!has('iterations') && commonest(fixed.map(({ iterations }) => ({ iterations })))),
    ...(!hasView &&
      !has('julia') &&
      users.length > 0 &&
      users.every(isJuliaOnly) && { scene: 'julia' }),
    ...(!has('julia') && commonest(fixed.map(({ julia }) => ({ julia })))),
    ...(!hasView && commonest(fixed.map(({ re, im, halfOpen }) => ({ re, im, halfOpen })))),
  };
}
