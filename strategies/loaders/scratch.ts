// A user's function runs in a scratch folder, so that a file which it saves replaces none of theirs.
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { isFile } from '../../system/programs.js';
import type { Tools } from '../index.js';
import { namedIn, Workplace } from '../programs/workplace.js';
import { readSource } from './text.js';

/** It has copies of the files that the sources name. Those may lie here, or beside the first source. */
export function workplaceFor(sources: readonly string[], { scratch = tmpdir() }: Tools): Workplace {
  const text = sources.map(readSource).join('\n');
  const hasInputs = (folder: string): boolean =>
    namedIn(text).some((name) => isFile(join(folder, name)));
  const place = new Workplace(hasInputs('.') ? process.cwd() : dirname(sources[0]), scratch);
  place.admitNamedIn(text);
  return place;
}
