import { withCounts } from '../../harness/render/counts.js';
import { pathOf } from '../../harness/settings/strategies.js';
import { dimensionFiles, writeDimensionFiles } from '../../reports/dimension/files.js';
import { type BoxFlags, measureImage, measureScene } from '../../reports/dimension/measure.js';
import { boxesTable, dimensionJson, dimensionText } from '../../reports/dimension/report.js';
import { toTerminal } from '../../reports/formats/terminal.js';
import { ensureWritable } from '../../system/folders.js';
import { COMPUTE_SETTINGS } from '../../harness/settings/catalogue.js';
import type { Command } from '../command.js';
import {
  endProgress,
  keepStdoutClean,
  print,
  printJson,
  remark,
  screen,
  shortPath,
  steadyProgress,
  warn,
} from '../terminal.js';

export default {
  describe: "Measure the box-counting dimension of an image's outline, or of a scene's set",
  operands: ['[IMAGE]', 0, 1],
  settings: [...COMPUTE_SETTINGS, 'out', 'json'],
  takesConfig: true,
  leavesAside: ['out', 'strategies'],
  flags: {
    strategies: { describe: 'What computes a scene (default: fastest)', alias: 'strategy' },
    out: { describe: 'A folder, or a .png, for the chart and the picture of the boxes' },
    threshold: { describe: 'A pixel is dark where 1 − grey/255 is at least this (default: 0.5)' },
    outside: { describe: 'What a box sees beyond the edge: ignore (default), light or dark' },
    minBox: { describe: 'The smallest box, a power of two (default: 4)' },
    maxBox: { describe: 'The largest box (default: the largest that fits the shorter side)' },
  },
  examples: [
    ['coast.png --threshold 0.25 --out coast', 'A map, with the chart and the boxes'],
    ['--julia -0.122561+0.744862i --size 4096 --iterations 500', "Douady's rabbit"],
  ],
  async run({ study, flags, operands, signal }) {
    keepStdoutClean();
    const [image] = operands as (string | undefined)[];
    const out = study.out === undefined ? undefined : shortPath(pathOf(study.out));
    if (out) ensureWritable(dimensionFiles(out, image).folder);
    const measurement = await (image === undefined
      ? withCounts(study, { signal, progress: steadyProgress('counting boxes') }, (source) =>
          measureScene(source, flags),
        )
      : measureImage(image, flags, study));
    endProgress();
    if (measurement.warning) warn(measurement.warning);
    if (study.json) printJson(dimensionJson(measurement));
    else print(`${toTerminal(boxesTable(measurement), screen)}\n\n${dimensionText(measurement)}`);
    if (out)
      (study.json ? remark : print)(
        `Wrote ${(await writeDimensionFiles(measurement, out)).join(', ')}.`,
      );
    return 0;
  },
} satisfies Command<BoxFlags>;
