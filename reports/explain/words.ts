// What `explain` says.
import { greatest, least } from 'd3-array';
import type { Explanation, Prediction } from '../../harness/explain/explain.js';
import { distinct, groupsOf } from '../../system/lists.js';
import { numberCell, type Table, tabulate } from '../tables/model.js';
import { listed, sceneOf, sizeOf } from '../words/names.js';
import { counted, percent, significant, whole } from '../words/numbers.js';

const times = (n: number): string => `${significant(n, 4)}×`;
const finePercent = (share: number): string => `${(100 * share).toFixed(2)}%`;

export function settingOfScene({ scene }: Explanation): string {
  return `${sceneOf({ ...scene, scene: scene.name })}, ${sizeOf(scene)}, ${counted(scene.maxIterations, 'iteration')}`;
}

export function explanationTables(explanation: Explanation): Table[] {
  const { predicted, laneUse } = explanation;
  const threads = distinct(predicted, (p) => p.threads);
  const byDecomposition = tabulate(
    groupsOf(predicted, (p) => p.decomposition),
    [
      { title: 'decomposition', cell: ([first]) => first.decomposition },
      ...threads.map((n, k) => ({
        title: counted(n, 'thread'),
        fields: [`speedup_on_${n}`],
        cell: (own: Prediction[]) => numberCell(own[k].speedup, times),
      })),
    ],
  );
  const byLanes = tabulate(Object.entries(laneUse), [
    { title: 'lanes', fields: ['lanes'], cell: ([lanes]) => numberCell(+lanes, whole) },
    { title: 'in use', fields: ['lane_use'], cell: ([, share]) => numberCell(share, finePercent) },
    {
      title: 'at best',
      fields: ['speedup'],
      cell: ([lanes, share]) => numberCell(+lanes * share, times),
    },
  ]);
  return [
    {
      id: 'predicted',
      title: `Predicted speed-up: ${settingOfScene(explanation)}`,
      ...byDecomposition,
      notes: [
        "Each is all the work over the busiest worker's, with a core for each worker and no overhead.",
      ],
    },
    {
      id: 'lanes',
      title: 'Vector lanes that do useful work',
      ...byLanes,
      notes: ['A vector holds neighbours in a row, and steps until its last lane has ended.'],
    },
  ];
}

function whyShort({ decomposition, threads, speedup, shares }: Prediction): string {
  const busiest = shares.indexOf(Math.max(...shares));
  return `${decomposition} gives ${times(speedup)} on ${threads} threads, not ${threads}×, because worker ${busiest + 1} gets ${percent(shares[busiest])} of the work where a fair share is ${percent(1 / threads)}, and the others wait for it.`;
}

export function explanationSentences({
  sumOfCounts,
  predicted,
  laneUse,
  savings,
  rowWork,
}: Explanation): string[] {
  const short = predicted.find(({ speedup, threads }) => speedup < 0.9 * threads);
  const best =
    short &&
    greatest(
      predicted.filter(({ threads }) => threads === short.threads),
      (p) => p.speedup,
    )!;
  const saved = [
    savings.interior > 0 &&
      `the interior test would save ${percent(savings.interior)} of the steps`,
    savings.mirror > 0 && `mirroring would save ${percent(savings.mirror)}`,
    savings.interior > 0 && savings.mirror > 0 && `the two together ${percent(savings.both)}`,
  ].filter((text) => text !== false);
  return [
    `The picture takes ${counted(sumOfCounts, 'step')}. Its cheapest row takes ${whole(least(rowWork)!)}, and its dearest ${whole(greatest(rowWork)!)}.`,
    short ? whyShort(short) : 'Every decomposition here shares the work to within a tenth.',
    ...(best && best.speedup > 1.05 * short.speedup
      ? [
          `${best.decomposition} spreads the dear pixels over all of them, and gives ${times(best.speedup)}.`,
        ]
      : []),
    `Eight lanes give at most ${times(8 * laneUse[8])}, because a lane whose orbit has ended idles until the slowest of its neighbours has.`,
    saved.length > 0
      ? `Of the exact shortcuts, ${listed(saved)}.`
      : 'Neither the interior test nor mirroring would save anything on this view.',
  ];
}
