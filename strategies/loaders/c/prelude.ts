// What stands between the user's code and our call of it.
import type { Language } from '../../c/compiler.js';
import type { Call, Params } from '../call.js';
import { identifiersIn } from './names.js';

/** An element as a number, or as one channel where it is a struct such as { r, g, b }. */
const ELEMENTS: Record<Language, string> = {
  C: `
#define MB_IS_STRUCT(x) (__builtin_classify_type(x) == 12)
#define MB_NUMBER(x) (double)_Generic((x), _Bool: (x), char: (x), signed char: (x), unsigned char: (x), short: (x), \\
  unsigned short: (x), int: (x), unsigned: (x), long: (x), unsigned long: (x), long long: (x), \\
  unsigned long long: (x), float: (x), double: (x), long double: (x), default: 0)
#define MB_VALUE(x, k) (MB_IS_STRUCT(x) ? ((const unsigned char *)&(x))[k * (sizeof(x) / mb_channels)] : MB_NUMBER(x))`,
  'C++': `
#pragma GCC diagnostic ignored "-Wnarrowing"
#include <type_traits>
template <class T> static double mb_value(const T &x, int, int, std::true_type) { return (double)x; }
template <class T> static double mb_value(const T &x, int k, int channels, std::false_type) {
  return ((const unsigned char *)&x)[k * (sizeof(T) / channels)];
}
#define MB_IS_NUMBER(x) std::is_constructible<double, decltype(x)>
#define MB_IS_STRUCT(x) (!MB_IS_NUMBER(x)::value)
#define MB_VALUE(x, k) mb_value(x, k, mb_channels, MB_IS_NUMBER(x)())`,
};

export interface Setting {
  readonly params: Params;
  readonly language: Language;
  /** The user's own, which must not change our code or the headers that it includes. */
  readonly macros: readonly string[];
  /** A global to set before each call, and its value. */
  readonly limit?: readonly [string, string | number];
}

/** Our definitions, with the user's macros put aside. Those that our code does not mention come back after them. */
export function preludeTo(
  body: string,
  { signature, expression }: Call,
  { language, macros }: Setting,
): string {
  const theirs = identifiersIn(
    [
      expression,
      signature.callee,
      signature.returns?.type,
      ...signature.parameters.flatMap((p) => [p.type, p.fallback]),
    ].join(' '),
  );
  const ours = identifiersIn(body + ELEMENTS[language]).filter((name) => !theirs.includes(name));
  const headers =
    language === 'C' ? [] : ['complex', 'vector'].filter((name) => body.includes(`std::${name}`));
  return `
${macros.map((name) => `#pragma push_macro("${name}")\n#undef ${name}`).join('\n')}
#pragma GCC diagnostic ignored "-Wunused-variable"
#pragma GCC diagnostic ignored "-Wunused-parameter"
${headers.map((name) => `#include <${name}>`).join('\n')}
#ifdef _WIN32
#define MB_EXPORT ${language === 'C' ? '' : 'extern "C"'} __declspec(dllexport)
#else
#define MB_EXPORT ${language === 'C' ? '' : 'extern "C"'} __attribute__((visibility("default")))
#endif
typedef __SIZE_TYPE__ mb_size;
${ELEMENTS[language]}
${macros
  .filter((name) => !ours.includes(name))
  .map((name) => `#pragma pop_macro("${name}")`)
  .join('\n')}`;
}
