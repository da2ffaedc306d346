export interface Cell {
  readonly text: string;
  /** Unrounded. The first is what the column sorts by. */
  readonly numbers?: readonly number[];
  /** Said in passing, such as what really ran. */
  readonly remark?: string;
  /** Said below the table, each once for all the rows that have it. */
  readonly footnotes?: readonly string[];
  /** Why its row has no time. That stands below the table too. */
  readonly problem?: string;
  /** In the table as it is shown: the letters of its footnotes. */
  readonly mark?: string;
}
