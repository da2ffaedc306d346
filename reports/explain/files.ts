// The charts and tables of `explain`, as files.
import type { Explanation } from '../../harness/explain/explain.js';
import { groupsOf } from '../../system/lists.js';
import type { Line, LineChart } from '../charts/model.js';
import { chartFiles, type Files, tableFiles, withCanvas } from '../files.js';
import { significant, whole } from '../words/numbers.js';
import { explanationTables, settingOfScene } from './words.js';

function rowWorkChart(explanation: Explanation): LineChart {
  const { rowWork } = explanation;
  const points = rowWork
    .map((y, x) => ({ x, y }))
    .filter(({ x }) => x % Math.ceil(rowWork.length / 2000) === 0);
  const mean = explanation.sumOfCounts / rowWork.length;
  return {
    kind: 'lines',
    id: 'row-work',
    title: 'The work of each row',
    subtitle: settingOfScene(explanation),
    x: { title: 'row, from the top', scale: 'linear' },
    y: { title: 'steps', scale: 'linear' },
    lines: [
      { label: 'each row', look: { family: 'scalar', index: 0 }, isCurve: true, points },
      {
        label: `mean, ${whole(mean)}`,
        isGuide: true,
        points: [0, rowWork.length - 1].map((x) => ({ x, y: mean })),
      },
    ],
    notes: ["A row's work is the sum of its counts."],
  };
}

function predictedChart(explanation: Explanation): LineChart {
  const series = groupsOf(explanation.predicted, (p) => p.decomposition);
  const threads = [...new Set([1, ...series[0].map((p) => p.threads)])];
  const lines = series.map((own, index): Line => ({
    label: own[0].decomposition,
    look: {
      family: /^(rows|columns|block)-block$/.test(own[0].decomposition) ? 'arrays' : 'parallel',
      index,
    },
    points: [
      { x: 1, y: 1 },
      ...own.map(({ threads: x, speedup: y }) => ({ x, y, text: `${significant(y)}×` })),
    ],
  }));
  return {
    kind: 'lines',
    id: 'predicted',
    title: 'Predicted speed-up against threads',
    subtitle: settingOfScene(explanation),
    x: { title: 'threads', scale: 'linear', ticks: threads },
    y: { title: 'speed-up (×)', scale: 'linear' },
    lines: [{ label: 'ideal', isGuide: true, points: threads.map((x) => ({ x, y: x })) }, ...lines],
    notes: [
      "All the work over the busiest worker's. Lines of even deals lie on top of each other.",
    ],
  };
}

export async function explanationFiles(
  explanation: Explanation,
  onRemark: (text: string) => void,
): Promise<Files> {
  const pictures = await withCanvas(onRemark, async () => {
    const { ownersPng } = await import('./owners.js');
    const charts = await chartFiles([rowWorkChart(explanation), predictedChart(explanation)]);
    return charts.set('charts/owners.png', ownersPng(explanation));
  });
  return new Map([...tableFiles(explanationTables(explanation)), ...(pictures ?? [])]);
}
