// A kernel's source, with what a profiler or a compiler says of each line.
import type { SourceProfile } from '../../harness/results/schema.js';
import { roughDuration, significant, whole } from '../words/numbers.js';
import { numberCell, type Table, tabulate } from './model.js';

export function profileTable({ title, lines, notes }: SourceProfile): Table {
  const body = tabulate(lines, [
    { title: 'line', fields: ['line'], cell: ({ line }) => numberCell(line, String) },
    {
      title: 'hits',
      fields: ['hits'],
      optional: true,
      cell: ({ hits }) => numberCell(hits, whole),
    },
    {
      title: 'time',
      fields: ['time_ms'],
      optional: true,
      cell: ({ ms }) => numberCell(ms, roughDuration),
    },
    {
      title: 'per hit',
      fields: ['per_hit_us'],
      optional: true,
      cell: ({ ms, hits }) =>
        hits ? numberCell((1000 * ms!) / hits, (us) => `${significant(us, 2)} µs`) : undefined,
    },
    {
      title: 'share',
      fields: ['share'],
      optional: true,
      cell: ({ share }) => numberCell(share, (n) => `${(100 * n).toFixed(1)}%`),
    },
    {
      title: 'source',
      isCode: true,
      cell: ({ text, remark }) => ({ text: text.replaceAll('\t', '    ').trimEnd(), remark }),
    },
  ]);
  return { id: 'profile', title, ...body, notes };
}
