import { fileURLToPath } from 'node:url';

/** A file of the package as it was written, wherever the package is installed. */
export function packagePath(path: string): string {
  return fileURLToPath(new URL(`../../${path}`, import.meta.url));
}

/** Files under strategies/, for `Facts.sources`. */
export function sources(...paths: string[]): string[] {
  return paths.map((path) => packagePath(`strategies/${path}`));
}
