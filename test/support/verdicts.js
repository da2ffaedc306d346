// Finds, binds, probes and judges a JavaScript kernel as a run does, but in this process.
import assert from 'node:assert/strict';
import { judgeOn } from '#dist/harness/check/judge';
import { sentGrid } from '#dist/harness/check/model';
import { wordsOf } from '#dist/harness/check/words';
import { modelOf } from '#dist/harness/conventions/model-of';
import { whyOutOfReach } from '#dist/harness/conventions/reach';
import { reachOf } from '#dist/harness/conventions/subject';
import { numbersIn } from '#dist/harness/plan/probe-variant';
import { Fault } from '#dist/harness/process/strategy-process';
import { gridOf } from '#dist/harness/scenes/axes';
import { SCENES } from '#dist/harness/scenes/scenes';
import { findKernels } from '#dist/strategies/loaders/find';
import { CHANNELS } from '#dist/strategies/loaders/pixels';
import { driverOf, kernelOf } from '#dist/strategies/loaders/script/driver';
import { surveyScript } from '#dist/strategies/loaders/script/survey';
import { reference } from './grids.js';

export async function verdictOn(text, size = '150x150') {
  const { kernels } = findKernels(surveyScript(text), []);
  assert.equal(kernels.length, 1, text);
  const [call] = kernels[0].calls;
  const kernel = kernelOf(new Function(`${text}\nreturn ${driverOf(call, {})}`)(), call, 1);
  const draw = async (sent) => {
    try {
      kernel.outsideClock.prepare(sent);
      kernel.compute();
      const { values, channels } = kernel.pixels();
      return { values: values.slice(), channels };
    } catch (error) {
      throw new Fault('failed', error.message, error.code);
    }
  };
  const [width, height] = size.split('x').map(Number);
  const picture = { ...SCENES[0], width, height };
  const asked = { sides: [width, height], limit: picture.maxIterations, precision: 'f64' };
  const subject = {
    reach: reachOf({ kind: 'function', call }),
    numbers: numbersIn(text),
    asked,
    draw,
  };
  try {
    const model = await modelOf(
      subject,
      CHANNELS.map((channels) => ({ channels })),
    );
    const [grid, words] = [gridOf(picture, 'f64'), wordsOf(model).join('; ')];
    if (model.shownLimit)
      return {
        status: 'skipped',
        reason: whyOutOfReach(picture, subject.reach, model),
        model,
        words,
      };
    const judge = judgeOn(grid, reference, model);
    const verdict = await judge.judge({ digest: '', pixels: () => draw(sentGrid(grid, model)) });
    const status = { right: 'ok', wrong: 'wrong', 'work-not-shown': 'skipped' }[verdict.kind];
    return {
      ...verdict,
      status,
      model,
      words,
      checkedBy: judge.checkedBy,
      reason: verdict.diagnosis?.causes.join(),
    };
  } catch (error) {
    if (error instanceof Fault) return { status: error.status, reason: error.message };
    if (!error.outcome) throw error;
    return error.outcome;
  }
}
