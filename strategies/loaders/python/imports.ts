// The files that a Python or Cython file may import or include.

/** "a.b" lies at ./a/b, and "..a" at ./../a. */
function pathOfModule(name: string): string {
  const [, dots, rest] = /^\.?(\.*)(.*)/.exec(name)!;
  return `./${'../'.repeat(dots.length)}${rest.replaceAll('.', '/')}`;
}

export function importsIn(text: string): string[] {
  // A Cython file may name a C header, which may include others.
  const headers = text.matchAll(
    /^\s*(?:cdef\s+extern\s+from|#\s*include)\s*["']([^"'\0\n]+)["']/gm,
  );
  return [...text.matchAll(/^\s*(?:c?import|from|include)\s+["']?([\w., ]+)/gm)]
    .flatMap(([, names]) =>
      names.split(/[, ]+/).flatMap((name, _, [first]) => [name, `${first}.${name}`]),
    )
    .flatMap((name) => [
      name,
      ...['.py', '.pxd', '/__init__.py'].map((end) => pathOfModule(name) + end),
    ])
    .concat(Array.from(headers, ([, name]) => name));
}
