// The columns of the main table that a user may pick.

export const COLUMNS = [
  'rank',
  'time',
  'spread',
  'less',
  'speedup',
  'step',
  'rate',
  'limit',
  'check',
] as const;

export const USUAL_COLUMNS: readonly string[] = ['rank', 'time', 'speedup', 'check'];
