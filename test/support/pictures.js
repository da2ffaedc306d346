// `render` and `dimension`, as their commands put them together.
import { withCounts } from '#dist/harness/render/counts';
import { commandLine } from '#dist/harness/results/command';
import { measureScene } from '#dist/reports/dimension/measure';
import { writePicture } from '#dist/reports/pictures/render';
import { styleOf } from '#dist/reports/pictures/style';

export async function render(study, flags, file) {
  const job = {
    file,
    style: styleOf(file, flags),
    command: commandLine('render', { ...study, ...flags }),
  };
  await withCounts(study, { mostPixels: Infinity }, (source) => writePicture(source, job));
}

export const dimensionOf = (study, flags) =>
  withCounts(study, {}, (source) => measureScene(source, flags));
