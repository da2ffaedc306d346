import { join } from 'node:path';
import { withCounts } from '../../harness/render/counts.js';
import { commandLine } from '../../harness/results/command.js';
import { isTooDeep } from '../../harness/scenes/axes.js';
import { pathOf } from '../../harness/settings/strategies.js';
import { oneLine } from '../../reports/formats/plain.js';
import { MAPS } from '../../reports/pictures/maps.js';
import { writePicture } from '../../reports/pictures/render.js';
import { SCALES } from '../../reports/pictures/scale.js';
import { type StyleFlags, styleOf } from '../../reports/pictures/style.js';
import { tooDeep } from '../../reports/words/too-deep.js';
import { timeStamp } from '../../system/folders.js';
import { COMPUTE_SETTINGS } from '../../harness/settings/catalogue.js';
import type { Command } from '../command.js';
import {
  endProgress,
  keepStdoutClean,
  print,
  printJson,
  shortPath,
  steadyProgress,
  warn,
} from '../terminal.js';

export default {
  describe: 'Write a picture, or the raw counts',
  settings: [...COMPUTE_SETTINGS, 'out', 'json'],
  takesConfig: true,
  leavesAside: ['out', 'strategies'],
  flags: {
    strategies: {
      describe: 'A built-in name, or a file of your own (default: fastest)',
      alias: 'strategy',
    },
    out: { describe: 'A .png, .npy, .pgm or .pbm file (default: a new .png under results/)' },
    colormap: { describe: `${MAPS.join(', ')} (default: the first)`, alias: 'cmap' },
    scale: { describe: `${SCALES.join(', ')} (default: the first)` },
    gamma: { describe: 'Exponent of the power scale, such as 0.3 or 1/3' },
    smooth: { describe: 'Remove the bands, with the fractional count', isSwitch: true },
    shade: { describe: 'Light the picture as a relief', isSwitch: true },
    axes: { describe: 'Add labelled axes and a colour bar', isSwitch: true },
  },
  examples: [
    ['--scene zoom --smooth --shade --axes --out figure.png', 'A figure for a report'],
    ['--julia -0.8+0.156i --colormap viridis', 'A Julia set, centred'],
    ['--size 4000 --out counts.npy', 'The counts, for numpy.load'],
  ],
  async run({ study, flags, signal }) {
    keepStdoutClean();
    const file = shortPath(pathOf(study.out ?? join('results', `picture_${timeStamp()}.png`)));
    const job = {
      file,
      style: styleOf(file, flags),
      command: commandLine('render', { ...study, ...flags }),
      signal,
    };
    const settings = { signal, progress: steadyProgress(file), mostPixels: Infinity };
    const rendered = await withCounts(study, settings, async (source) => {
      const { picture, grid, strategy, label } = source;
      const { name: scene, width, height } = picture;
      if (isTooDeep(grid)) warn(tooDeep({ scene, ranPrecision: grid.precision }));
      await writePicture(source, job);
      return { file, scene, width, height, strategy, precision: grid.precision, label };
    });
    endProgress();
    const { scene, width, height, strategy, precision, label } = rendered;
    if (study.json) printJson(rendered);
    else
      print(
        oneLine(
          `Wrote ${file}: ${scene}, ${width}×${height}, ${precision}, by ${strategy}${label ? ` (${label})` : ''}.`,
        ),
      );
    return 0;
  },
} satisfies Command<StyleFlags>;
