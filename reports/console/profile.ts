// A profile: its functions, and its hot lines beside their source.
import { readFileSync } from 'node:fs';
import { basename, relative } from 'node:path';
import { groupsOf } from '../../system/lists.js';
import type { Profile, Spot } from '../../harness/run/profile.js';
import { packagePath } from '../../system/paths.js';
import { decodeText } from '../../system/text.js';
import { oneLine } from '../formats/plain.js';
import { bold, paragraph, type Screen, toTerminal } from '../formats/terminal.js';
import { numberCell, tabulate } from '../tables/model.js';
import { settingOf } from '../words/names.js';
import { counted } from '../words/numbers.js';

const WORTH_SHOWING = 0.005;
const CONTEXT = 2;

const shareText = (share: number): string => `${(100 * share).toFixed(1)}%`;

/** An installed package has no TypeScript files, but its source maps hold their text. */
function sourceOf(file: string): string[] {
  const map = file.replace(
    /([\\/])(harness|strategies|system)([\\/].*)\.ts$/,
    '$1dist$1$2$3.js.map',
  );
  const readers = [
    (): string => decodeText(readFileSync(file)),
    (): string =>
      (JSON.parse(readFileSync(map, 'utf8')) as { sourcesContent: string[] }).sourcesContent[0],
  ];
  for (const read of readers) {
    try {
      return read().split('\n');
    } catch {
      // Try the next.
    }
  }
  return [];
}

function listing(spots: readonly Required<Spot>[], screen: Screen): string {
  const { file } = spots[0];
  const hot = spots.filter(({ share }) => share >= WORTH_SHOWING);
  const isShown = (line: number): boolean =>
    hot.some((spot) => Math.abs(spot.line - line) <= CONTEXT);
  const rows = sourceOf(file).flatMap((text, k) => {
    if (!isShown(k + 1)) return isShown(k) && hot.some(({ line }) => line > k) ? ['     …'] : [];
    const share = spots.find(({ line }) => line === k + 1)?.share;
    const code = oneLine(text.replaceAll('\t', '  '));
    return [
      `${(share ? shareText(share) : '').padStart(6)} ${String(k + 1).padStart(4)} | ${code}`
        .slice(0, screen.width)
        .trimEnd(),
    ];
  });
  return [bold(oneLine(relative('.', file)), screen), ...rows].join('\n');
}

export function profileText(
  { identity, calls, functions, lines, garbageCollection, runsIn }: Omit<Profile, 'cpuProfile'>,
  screen: Screen,
): string {
  const table = {
    id: 'profile',
    title: `Profile of ${identity.strategy}: ${settingOf([identity])}, ${counted(calls, 'call')}`,
    ...tabulate(
      functions.filter(({ share }) => share >= WORTH_SHOWING),
      [
        { title: 'share', fields: ['share'], cell: ({ share }) => numberCell(share, shareText) },
        { title: 'function', cell: ({ name }) => name },
        { title: 'where', cell: ({ file, line }) => file && `${basename(file)}:${line}` },
      ],
    ),
    notes: [
      `Garbage collection: ${shareText(garbageCollection)}. An inlined function counts towards its caller.`,
    ],
  };
  const own = lines.filter(({ file }) => !file.startsWith(packagePath('dist/harness')));
  const files = groupsOf(own, ({ file }) => file).filter(([{ share }]) => share >= WORTH_SHOWING);
  const outside = `The work of ${identity.strategy} happens in ${runsIn}, outside the profiled JavaScript. This profile shows only how it is called.`;
  return [
    toTerminal(table, screen),
    ...files.map((spots) => listing(spots, screen)),
    ...(runsIn ? [paragraph(outside, screen)] : []),
  ].join('\n\n');
}
