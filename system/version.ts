import { readFileSync } from 'node:fs';
import { packagePath } from './paths.js';

export const VERSION = (
  JSON.parse(readFileSync(packagePath('package.json'), 'utf8')) as { version: string }
).version;

/** Node 21, 22.0 and 22.1 lack zlib.crc32. scripts/setup/launch.js says the same, before there is a build. */
export function whyNodeWillNotDo(version = process.versions.node): string | undefined {
  const [major, minor] = version.split('.').map(Number);
  const isTooOld = major === 20 ? minor < 19 : major === 22 ? minor < 2 : major < 22;
  return isTooOld
    ? `mandelbench needs Node 20.19, or 22.2 or later, and this is ${version}.`
    : undefined;
}
