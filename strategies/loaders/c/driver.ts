// The C or C++ that calls a user's function. It is compiled in one file with it, so that a kernel of
// one point is inlined into our loop as it would be into the user's own.
import type { Language } from '../../c/compiler.js';
import {
  argumentsOf,
  type Call,
  NUMBERS,
  shapeOf,
  type Syntax,
  takes,
  WHOLE_NUMBERS,
} from '../call.js';
import { invocationOf } from '../expression.js';
import { type ArrayCode, arrayOf, OUTCOMES, type Storage } from './arrays.js';
import { preludeTo, type Setting } from './prelude.js';

function syntaxOf(language: Language): Syntax {
  return {
    variable: (name) => `mb_${name}`,
    either: (julia, mandelbrot) => `(mb_is_julia ? ${julia} : ${mandelbrot})`,
    two(re, im, { kind, type = '' }) {
      if (language === 'C')
        return kind === 'pair'
          ? `(${type}){${re}, ${im}}`
          : `__builtin_complex((double)${re}, (double)${im})`;
      // The type may be a template's own parameter, or belong to a namespace that we are not in.
      return /complex\s*<\s*[A-Z]/.test(type) || !kind
        ? `std::complex<double>(${re}, ${im})`
        : `{${re}, ${im}}`;
    },
    literal: String,
  };
}

const EACH_PIXEL = (body: string): string => `
  for (int mb_row = 0; mb_row < mb_height; mb_row++)
    for (int mb_column = 0; mb_column < mb_width; mb_column++) {
      const mb_size mb_p = (mb_size)mb_row * mb_width + mb_column;
      const double mb_re = mb_res[mb_column], mb_im = mb_ims[mb_row];
      ${body}
    }`;

/** The name under which the compiler reports a fault in the code of this file. */
export const OUR_CALL = 'the call that mandelbench makes';

/** It exports mandelbench_prepare, mandelbench_call and mandelbench_collect. Only the call is timed. */
export function driverOf(call: Call, setting: Setting): string {
  const { params, language, limit } = setting;
  const { parameters, returns, callee = '' } = call.signature;
  const shape = shapeOf(call);
  const texts = argumentsOf(call, params, syntaxOf(language));
  const [statics, prepare, checks]: string[][] = [[], limit ? [`${limit.join(' = ')};`] : [], []];
  const array = (name: string, storage: Storage, isPicture = false): ArrayCode => {
    const made = arrayOf(name, storage, isPicture);
    checks.push(made.check);
    statics.push(made.declare);
    prepare.push(made.reset);
    return made;
  };

  let value = '';
  const args = parameters.map((parameter, k) => {
    const word = call.args[k];
    if (parameter.kind !== 'array' || texts[k] === undefined) return texts[k] ?? parameter.fallback;
    const { element, pass } = array(`mb_array${k}`, parameter, word === 'counts');
    const axis = takes(call, 'width') && /(re|im)$/.exec(word)?.[1];
    const place = axis ? element.replace('mb_p', axis === 're' ? 'mb_column' : 'mb_row') : element;
    if (word === 'counts') value = element;
    else prepare.push(EACH_PIXEL(`${place} = ${texts[k]};`));
    // C lets a plain pointer stand for an array of rows, whose type we could not spell.
    return language === 'C' ? `(void *)${pass}` : pass;
  });
  const invocation = invocationOf(call, args as string[]);

  let body = `${invocation};`;
  if (shape === 'point') {
    const isWhole =
      returns?.kind === 'integer' && !/unsigned|uint|long|64/.test(returns.type ?? '');
    value = array('mb_out', { type: isWhole ? 'int' : 'double' }).element;
    checks.push(`if (mb_channels > 1) return ${OUTCOMES.otherChannels};`);
    body = EACH_PIXEL(`${value} = ${invocation};`);
  } else if (!value && returns) {
    const { container, type = 'int' } = returns;
    const release = returns.release === 'free' ? '__builtin_free' : returns.release;
    const isVector = container?.startsWith('vector');
    const { declare, element } = arrayOf('mb_out', { ...returns, type });
    statics.push(container === 'rows' ? `static ${type} **mb_out;` : declare);
    const releaseRows =
      container === 'rows' && release
        ? `for (int mb_row = 0; mb_out && mb_row < mb_rows; mb_row++) ${release}(mb_out[mb_row]);`
        : '';
    prepare.push(
      isVector
        ? 'decltype(mb_out)().swap(mb_out);'
        : `${releaseRows} ${release ? `${release}(mb_out);` : ''} mb_out = 0; mb_rows = mb_height;`,
    );
    const each = `(MB_IS_STRUCT(*(${type} *)0) ? 1 : mb_channels)`;
    const row = `((mb_size)${each} * mb_width)`;
    value = container === 'rows' ? `mb_out[mb_p / ${row}][mb_p % ${row}]` : element;
    const length =
      container === 'vector'
        ? 'mb_out.size()'
        : '(mb_out.empty() ? 0 : mb_out.size() * mb_out[0].size())';
    if (isVector)
      checks.push(`if (${length} != ${row} * mb_height) return ${OUTCOMES.otherChannels};`);
    body = `mb_out = ${invocation};`;
  }

  const numbers = NUMBERS.map(
    (name, k) =>
      `const ${(WHOLE_NUMBERS as readonly string[]).includes(name) ? 'int' : 'double'} mb_${name} = mb_numbers[${k}];`,
  );
  const collect = `${checks.join('\n')}
  mb_size mb_p = 0;
  const int mb_is_struct = MB_IS_STRUCT(${value});
  if (mb_is_struct && mb_channels != (sizeof(${value}) % 3 == 0 ? 3 : sizeof(${value}) % 4 == 0 ? 4 : 1)) return ${OUTCOMES.otherChannels};
  for (mb_size mb_k = 0; mb_k < (mb_size)mb_pixels * mb_channels; mb_k++) {
    mb_p = mb_is_struct ? mb_k / mb_channels : mb_k;
    mb_values[mb_k] = MB_VALUE(${value}, (int)(mb_is_struct ? mb_k % mb_channels : 0));
  }`;
  const exported = (name: string, code: string): string => `
MB_EXPORT int mandelbench_${name}(const double *mb_numbers, const double *mb_res, const double *mb_ims, double *mb_values) {
  ${numbers.join(' ')} const int mb_channels = mb_numbers[${NUMBERS.length}];
  ${code}
  return ${OUTCOMES.pixels};
}`;
  const spaces = callee.includes('::') ? `using namespace ${callee.replace(/::\w+$/, '')};` : '';
  const code = `
${spaces}
static int mb_rows; ${statics.join(' ')}
${exported('prepare', prepare.join('\n'))}
${exported('call', body)}
${exported('collect', collect)}
`;
  return `\n#line 1 "${OUR_CALL}"${preludeTo(code, call, setting)}${code}`;
}
