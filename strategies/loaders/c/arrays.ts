// The C or C++ that makes an array for a user's function, and watches its end.
import type { Parameter } from '../survey.js';

export type Storage = Omit<Parameter, 'name'>;

/** Elements behind a buffer that are watched, to see whether the kernel writes past its end. */
const SLACK = '(mb_width + mb_height + 4096)';
const WATCHED_BYTE = '0xA5';

/** What mandelbench_collect returns. */
export const OUTCOMES = { pixels: 0, overrun: 1, otherChannels: 2 };

export interface ArrayCode {
  readonly declare: string;
  readonly reset: string;
  /** The element at the index mb_p. */
  readonly element: string;
  readonly pass: string;
  /** Returns from our function if the kernel has written behind the array. */
  readonly check: string;
}

/** The code for an array of the picture's size. One that takes the picture has room for its channels. */
export function arrayOf(name: string, { type, container }: Storage, isPicture = false): ArrayCode {
  const each = isPicture ? `(MB_IS_STRUCT(*(${type} *)0) ? 1 : mb_channels)` : '1';
  const [length, row] = [`(mb_size)${each} * mb_pixels`, `(mb_size)${each} * mb_width`];
  // A kernel that writes four channels where we guessed one must not crash. Room that is never touched costs nothing.
  const flat = `${name} = (${type} *)__builtin_realloc((void *)${name}, ((mb_size)${isPicture ? 4 : 1} * mb_pixels + ${SLACK}) * sizeof(${type}));
    __builtin_memset((void *)${name}, 0, ${length} * sizeof(${type}));
    __builtin_memset((void *)(${name} + ${length}), ${isPicture ? WATCHED_BYTE : 0}, ${SLACK} * sizeof(${type}));`;
  const [declare, reset] = {
    pointer: [`${type} *${name}`, flat],
    rows: [
      `${type} *${name}, **${name}_rows`,
      `${flat} ${name}_rows = (${type} **)__builtin_realloc(${name}_rows, ${SLACK} * sizeof(void *));
       for (int mb_row = 0; mb_row < mb_height; mb_row++) ${name}_rows[mb_row] = ${name} + mb_row * ${row};`,
    ],
    vector: [
      `std::vector<${type}> ${name}`,
      `${name}.reserve(4 * (mb_size)mb_pixels + ${SLACK}); ${name}.assign(${length}, {});`,
    ],
    vectors: [
      `std::vector<std::vector<${type}>> ${name}`,
      `${name}.assign(mb_height, std::vector<${type}>(${row}));`,
    ],
  }[container ?? 'pointer'];
  const isWatched =
    isPicture && container !== 'vectors' && !(container === 'vector' && type === 'bool');
  const end = `(${container === 'vector' ? `${name}.data()` : name} + ${length})`;
  return {
    declare: `static ${declare};`,
    reset:
      isWatched && container === 'vector'
        ? `${reset} __builtin_memset((void *)${end}, ${WATCHED_BYTE}, ${SLACK} * sizeof(${type}));`
        : reset,
    element:
      container === 'vectors'
        ? `${name}[mb_p / ${name}[0].size()][mb_p % ${name}[0].size()]`
        : `${name}[mb_p]`,
    pass: container === 'rows' ? `${name}_rows` : name,
    check: isWatched
      ? `if (${container === 'vector' ? `${name}.capacity() >= ${length} + ${SLACK}` : 1})
           for (mb_size mb_k = 0; mb_k < ${SLACK} * sizeof(${type}); mb_k++)
             if (((const unsigned char *)${end})[mb_k] != ${WATCHED_BYTE}) return ${OUTCOMES.overrun};`
      : '',
  };
}
