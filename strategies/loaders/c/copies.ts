// The files that are compiled in place of the user's: copies with our edits, and with our call.
import { basename } from 'node:path';
import { cachedFile } from '../../../system/cache.js';
import type { Language } from '../../c/compiler.js';
import type { Params } from '../call.js';
import type { UserFile } from '../loader.js';
import { applyEdits } from '../survey.js';
import { constantsIn, editedText, filesOf, limitToSet, readSource } from '../text.js';
import { driverOf } from './driver.js';
import { withRelativePaths } from './harmless.js';
import { importsIn, macrosIn } from './names.js';

const asIfIn = (file: string, text: string): string => `#line 1 ${JSON.stringify(file)}\n${text}\n`;

/** The user's own file, where it runs as it is. */
export function sourceToCompile(source: UserFile, params: Params, language: Language): string {
  const { file, call, constants } = source;
  const text = editedText(source, params, String);
  if (text === undefined) return file;
  const swept = constantsIn(source, params)
    .filter(([name]) => constants![name].length === 0)
    .map(([name, value]) => `#define ${name} ${value}\n`);
  const macros = macrosIn([...swept, ...filesOf(file, importsIn).map(readSource)].join('\n'));
  const driver = call
    ? driverOf(call, { params, language, macros, limit: limitToSet(source, params) })
    : '';
  return cachedFile(
    basename(file),
    swept.join('') + asIfIn(file, call ? withRelativePaths(text) : text) + driver,
  );
}

/** The words of the command that bring in the files which the function calls. */
export function linkedWords({ call }: UserFile): string[] {
  return (call?.signature.linked ?? []).flatMap(({ file, edits }) => {
    const copy = cachedFile(
      basename(file),
      asIfIn(file, withRelativePaths(applyEdits(readSource(file), edits))),
    );
    return file.endsWith('.c') ? ['-x', 'c', copy, '-x', 'none'] : [copy];
  });
}
