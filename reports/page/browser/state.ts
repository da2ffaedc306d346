// What the reader has chosen. The browser's history keeps it, so that after Back the page is as it was left.

export interface Sorting {
  readonly column: string;
  readonly isDescending: boolean;
}

interface State {
  /** By the number of the section. */
  baselines: Record<number, string | undefined>;
  /** By the ids of the charts and the tables. */
  hidden: Record<string, string[] | undefined>;
  sortings: Record<string, Sorting | undefined>;
}

export const state: State = {
  baselines: {},
  hidden: {},
  sortings: {},
  ...(history.state as State | null),
};

export function remember(): void {
  history.replaceState(state, '');
}

// A link within the page starts a new entry of the history, which has no state yet.
addEventListener('hashchange', remember);
