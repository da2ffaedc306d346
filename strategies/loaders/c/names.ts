// Names in the text of C and C++, where no tree is needed.

export const identifiersIn = (text: string): string[] => text.match(/[A-Za-z_]\w*/g) ?? [];

/** By OpenMP. The code must be without its comments. */
export const startsThreads = (code: string): boolean => /#\s*pragma\s+omp\s+parallel/.test(code);

/** Those that begin with an underscore are meant for the system's headers, and are left out. */
export function macrosIn(text: string): string[] {
  return [
    ...new Set(Array.from(text.matchAll(/^\s*#\s*define\s+([A-Za-z]\w*)/gm), ([, name]) => name)),
  ];
}

export function importsIn(text: string): string[] {
  return [...text.matchAll(/^\s*#\s*include\s*"([^"\0]+)"/gm)].map(([, name]) => name);
}
