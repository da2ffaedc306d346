// The one model of a chart. PNG, SVG and the page only draw it.

import type { Family } from './families.js';

export interface Axis {
  /** With its unit. */
  readonly title: string;
  readonly scale: 'log' | 'linear';
  /** In place of round ones. */
  readonly ticks?: readonly number[];
  /** What each of those is called, in place of its number. */
  readonly names?: readonly string[];
}

/** A strategy keeps its look in every chart of a report. */
export interface Look {
  readonly family: Family;
  /** The strategy's place in its family. */
  readonly index: number;
  /** Tells its cases apart where several share a chart. */
  readonly variant?: number;
}

interface Mark {
  readonly label: string;
  /** Whose it is, so that the page can hide it. */
  readonly strategy?: string;
  readonly look?: Look;
}

export interface Row extends Mark {
  /** One bar each. A row without any is shown as absent. */
  readonly values: readonly number[];
  readonly interval?: readonly [low: number, high: number];
  /** Printed beside it. */
  readonly text: string;
  /** In a tree, the label of the row that it branches from. */
  readonly parent?: string;
}

export interface Point {
  readonly x: number;
  /** Null leaves a gap in the line. */
  readonly y: number | null;
  readonly interval?: readonly [low: number, high: number];
  readonly text?: string;
  /** From too few rounds. It is drawn hollow, with no whiskers. */
  readonly isRough?: boolean;
}

export interface Line extends Mark {
  readonly points: readonly Point[];
  /** A line that is worked out, not measured. It has no markers. */
  readonly isGuide?: boolean;
  /** It has too many points to mark each. */
  readonly isCurve?: boolean;
}

interface Titled {
  /** Ours, never a user's text: files are named after it. */
  readonly id: string;
  /** The report's own title, which stands above this chart's. */
  readonly heading?: string;
  readonly title: string;
  /** The scene and the machine. */
  readonly subtitle: string;
  readonly notes: readonly string[];
}

export interface RowChart extends Titled {
  readonly kind: 'bars' | 'tree';
  readonly x: Axis;
  /** Where the bars start. */
  readonly base: number;
  readonly rows: readonly Row[];
  /** Upright lines across all the rows. */
  readonly references?: readonly { readonly value: number; readonly label: string }[];
}

export interface LineChart extends Titled {
  readonly kind: 'lines';
  readonly x: Axis;
  readonly y: Axis;
  readonly lines: readonly Line[];
  /** Whether many lines may be shared out among small panels, by family. */
  readonly mayBeSplit?: boolean;
}

export type Chart = RowChart | LineChart;

export function without(chart: Chart, hidden: ReadonlySet<string | undefined>): Chart {
  const isShown = ({ strategy }: Mark): boolean => !hidden.has(strategy);
  return chart.kind === 'lines'
    ? { ...chart, lines: chart.lines.filter(isShown) }
    : { ...chart, rows: chart.rows.filter(isShown) };
}
