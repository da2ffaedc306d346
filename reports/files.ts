// Tables and charts as files, each in all of its formats.
import { dirname, join } from 'node:path';
import { writeWhole } from '../system/draft.js';
import { messageOf } from '../system/errors.js';
import { ensureWritable } from '../system/folders.js';
import type { Chart } from './charts/model.js';
import { toCsv } from './formats/csv.js';
import { toLatex, toLatexFigure } from './formats/latex.js';
import { toMarkdown } from './formats/markdown.js';
import type { Table } from './tables/model.js';

/** By their paths within a folder. */
export type Files = Map<string, string | Uint8Array>;

export function tableFiles(tables: readonly Table[]): Files {
  const formats = Object.entries({ md: toMarkdown, csv: toCsv, tex: toLatex });
  return new Map(
    tables.flatMap((table) =>
      formats.map(([ending, spell]) => [`tables/${table.id}.${ending}`, spell(table)]),
    ),
  );
}

export async function chartFiles(charts: readonly Chart[]): Promise<Files> {
  const { toPdf, toPng, toSvg } = await import('./charts/files.js');
  // The PNGs are compressed on other threads, while this one draws the rest.
  const files = charts.flatMap((chart) =>
    Object.entries({ png: toPng, svg: toSvg, pdf: toPdf, tex: toLatexFigure }).map(
      async ([ending, spell]) => [`charts/${chart.id}.${ending}`, await spell(chart)] as const,
    ),
  );
  return new Map(await Promise.all(files));
}

/** The canvas is a compiled binding, which some systems cannot load. All that is text is written without it. */
export async function withCanvas<T>(
  onRemark: (text: string) => void,
  draw: () => Promise<T>,
): Promise<T | undefined> {
  try {
    await import('./canvas.js');
  } catch (error) {
    const [reason] = messageOf(error).split(/\n|\. /);
    onRemark(
      `No chart files were written, as the canvas library does not load: ${reason}. The tables are whole, and report.html draws its own charts.`,
    );
    return undefined;
  }
  return draw();
}

/** Returns their paths. */
export function writeFiles(files: Files, folder: string): string[] {
  for (const own of new Set([...files.keys()].map(dirname))) ensureWritable(join(folder, own));
  return Array.from(files, ([name, contents]) =>
    writeWhole(join(folder, name), contents, { mayWait: false }),
  );
}
