// The C or C++ that calls a user's function. It is compiled in one file with it, so that a kernel of
// one point is inlined into our loop as it would be into the user's own.
import type { Language } from '../../c/compiler.js';
import {
  argumentsOf,
  type Call,
  NUMBERS,
  type Params,
  shapeOf,
  type Syntax,
  takes,
  WHOLE_NUMBERS,
} from '../call.js';
import type { Parameter } from '../survey.js';

type Storage = Omit<Parameter, 'name'>;

/** Elements beyond the end, for a kernel that rounds its last row up to whole vectors. */
const SLACK = '(mb_width + mb_height + 4096)';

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

/** The code for an array of the picture's size: to declare it, to make it afresh, and to reach an element. */
function arrayOf(
  name: string,
  { type, container }: Storage,
): Record<'declare' | 'reset' | 'element' | 'pass', string> {
  const bytes = `(mb_pixels + ${SLACK}) * sizeof(${type})`;
  const flat = `${name} = (${type} *)realloc(${name}, ${bytes}); memset((void *)${name}, 0, ${bytes});`;
  const [declare, reset] = {
    pointer: [`${type} *${name}`, flat],
    rows: [
      `${type} *${name}, **${name}_rows`,
      `${flat} ${name}_rows = (${type} **)realloc(${name}_rows, ${SLACK} * sizeof(void *));
       for (int mb_row = 0; mb_row < mb_height; mb_row++) ${name}_rows[mb_row] = ${name} + (size_t)mb_row * mb_width;`,
    ],
    vector: [
      `std::vector<${type}> ${name}`,
      `${name}.reserve(mb_pixels + ${SLACK}); ${name}.assign(mb_pixels, {});`,
    ],
    vectors: [
      `std::vector<std::vector<${type}>> ${name}`,
      `${name}.assign(mb_height, std::vector<${type}>(mb_width));`,
    ],
  }[container ?? 'pointer'];
  const element =
    container === 'vectors'
      ? `${name}[mb_p / ${name}[0].size()][mb_p % ${name}[0].size()]`
      : `${name}[mb_p]`;
  return {
    declare: `static ${declare};`,
    reset,
    element,
    pass: container === 'rows' ? `${name}_rows` : name,
  };
}

const EACH_PIXEL = (body: string): string => `
  for (int mb_row = 0; mb_row < mb_height; mb_row++)
    for (int mb_column = 0; mb_column < mb_width; mb_column++) {
      const size_t mb_p = (size_t)mb_row * mb_width + mb_column;
      const double mb_re = mb_res[mb_column], mb_im = mb_ims[mb_row];
      ${body}
    }`;

/** It exports mandelbench_prepare, mandelbench_call and mandelbench_collect. Only the call is timed. */
export function driverOf(call: Call, params: Params, language: Language): string {
  const { parameters, returns, callee } = call.signature;
  const shape = shapeOf(call);
  const texts = argumentsOf(call, params, syntaxOf(language));
  const [statics, prepare]: string[][] = [[], []];
  const array = (name: string, storage: Storage): ReturnType<typeof arrayOf> => {
    const made = arrayOf(name, storage);
    statics.push(made.declare);
    prepare.push(made.reset);
    return made;
  };

  let value = '';
  const args = parameters.map((parameter, k) => {
    const word = call.args[k];
    if (parameter.kind !== 'array' || texts[k] === undefined) return texts[k] ?? parameter.fallback;
    const { element, pass } = array(`mb_array${k}`, parameter);
    const axis = takes(call, 'width') && /(re|im)$/.exec(word)?.[1];
    const place = axis ? element.replace('mb_p', axis === 're' ? 'mb_column' : 'mb_row') : element;
    if (word === 'counts') value = element;
    else prepare.push(EACH_PIXEL(`${place} = ${texts[k]};`));
    // C lets a plain pointer stand for an array of rows, whose type we could not spell.
    return language === 'C' ? `(void *)${pass}` : pass;
  });
  const invocation = `${callee}(${args.join(', ')})`;

  let body = `${invocation};`;
  if (shape === 'point') {
    value = array('mb_out', { type: returns?.kind === 'integer' ? 'int32_t' : 'double' }).element;
    body = EACH_PIXEL(`${value} = ${invocation};`);
  } else if (!value && returns) {
    const { container, type, release } = returns;
    const isVector = container?.startsWith('vector');
    const { declare, element } = arrayOf('mb_out', returns);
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
    value = container === 'rows' ? 'mb_out[mb_p / mb_width][mb_p % mb_width]' : element;
    body = `mb_out = ${invocation};`;
  }

  const numbers = NUMBERS.map(
    (name, k) =>
      `const ${(WHOLE_NUMBERS as readonly string[]).includes(name) ? 'int' : 'double'} mb_${name} = mb_numbers[${k}];`,
  );
  const exported = (name: string, code: string): string => `
MANDELBENCH_EXPORT void mandelbench_${name}(const double *mb_numbers, const double *mb_res, const double *mb_ims, double *mb_values) {
  ${numbers.join(' ')}
  ${code}
}`;
  const spaces = callee!.includes('::') ? `using namespace ${callee!.replace(/::\w+$/, '')};` : '';
  return `
#line 1 "the call that mandelbench makes"
#pragma GCC diagnostic ignored "-Wunused-variable"
#pragma GCC diagnostic ignored "-Wunused-parameter"
#include <stdlib.h>
#include <string.h>
#include "mandelbench.h"
${language === 'C++' ? `#pragma GCC diagnostic ignored "-Wnarrowing"\n#include <complex>\n#include <vector>\n${spaces}` : ''}
static int mb_rows; ${statics.join(' ')}
${exported('prepare', prepare.join('\n'))}
${exported('call', body)}
${exported('collect', EACH_PIXEL(`mb_values[mb_p] = ${value};`))}
`;
}
