// A Jupyter notebook as one Python script, so that it is read and loaded like any other.

interface Cell {
  readonly cell_type: string;
  readonly source?: string | string[];
  readonly input?: string | string[];
}

/** Format 3 keeps its cells in worksheets, and calls a cell's code its input. */
function cellsOf(text: string): Cell[] {
  try {
    const { cells, worksheets } = JSON.parse(text) as {
      cells?: Cell[];
      worksheets: { cells: Cell[] }[];
    };
    return [...(cells ?? worksheets.flatMap((sheet) => sheet.cells))];
  } catch {
    throw new Error(
      'it is not the JSON of a Jupyter notebook: open it in Jupyter, and save it again',
    );
  }
}

export const isNotebook = (file: string): boolean => /\.ipynb$/i.test(file);

/** These magics run their cell as Python. Any other cell stays as it is, and survey.py passes it over. */
const AROUND_PYTHON = /^\s*%%(time|timeit|capture|prun)\b.*/;

function withoutMagics(cell: string): string {
  if (/^\s*%%/.test(cell) && !AROUND_PYTHON.test(cell)) return cell;
  return cell
    .replace(AROUND_PYTHON, '')
    .replace(/^([ \t]*)%time +(?=[\w, ]+=[^=])/gm, '$1')
    .replace(/^%pylab\b.*/gm, 'from pylab import *; import numpy as np')
    .replace(/^([ \t]*)(?:(?:\w+ *= *)?(?:%[a-z]|![^=\n]).*|\?*[\w.]+\?+ *)$/gm, '$1pass');
}

/** Each cell follows a line "# %% cell N". */
export function scriptOfNotebook(text: string): string {
  return cellsOf(text)
    .map(({ cell_type, source, input }, k) =>
      cell_type === 'code'
        ? `# %% cell ${k + 1}\n${withoutMagics([source, input].flat().join('').replace(/\r\n?/g, '\n'))}\n`
        : '',
    )
    .join('');
}
