// The command that repeats a run or a picture, fit to be published.
import { flagOf, type Study, type Value } from '../settings/catalogue.js';
import { withoutSecrets } from './privacy.js';

/** These say where the output goes, and change nothing in it. */
const LEFT_OUT = ['out', 'resume', 'overwrite', 'json', 'scenes'];

/** shell-quote would put a backslash before every comma, and people read this. */
function quoted(word: string): string {
  return /^[\w@%+=:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
}

export function commandLine(command: string, settings: Study & { config?: string }): string {
  // Without their file, a study's own scenes are at least named, so that no other stands in for them.
  const own = settings.config === undefined &&
    settings.scenes && { scene: settings.scene ?? Object.keys(settings.scenes) };
  const words = Object.entries({ ...settings, ...own }).flatMap(
    ([name, value]: [string, unknown]) => {
      if (LEFT_OUT.includes(name) || value === undefined) return [];
      if (typeof value === 'boolean') return [`--${value ? '' : 'no-'}${flagOf(name)}`];
      return [
        `--${flagOf(name)}`,
        quoted(withoutSecrets([value as Value].flat().join(name === 'cflags' ? ' ' : ','))),
      ];
    },
  );
  return ['mandelbench', command, ...words].join(' ');
}
