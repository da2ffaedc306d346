// A report as a list of blocks. The article and the Markdown only spell them.
import type { Chart } from '../charts/model.js';
import type { Table } from '../tables/model.js';

/** Text may hold the marks of words/marks.ts, and nothing else that a format would obey. */
export type Prose =
  | { readonly kind: 'paragraph' | 'code'; readonly text: string }
  | {
      readonly kind: 'heading';
      readonly text: string;
      readonly level: number;
      readonly anchor?: string;
    }
  | { readonly kind: 'list'; readonly items: readonly string[]; readonly isNumbered?: boolean };

export type Block =
  | Prose
  | { readonly kind: 'verdict'; readonly text: string; readonly anchor: string }
  | { readonly kind: 'table'; readonly table: Table }
  | { readonly kind: 'chart'; readonly chart: Chart }
  | { readonly kind: 'picture'; readonly file: string; readonly caption: string }
  /** These stay on one page. */
  | { readonly kind: 'together'; readonly blocks: readonly Block[] };

export const paragraph = (text: string): Prose => ({ kind: 'paragraph', text });
