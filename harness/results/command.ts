// The command that repeats a run or a picture, fit to be published.
import {
  flagOf,
  type Setting,
  type SettingName,
  SETTINGS,
  type Study,
  type Value,
} from '../settings/catalogue.js';
import { withoutSecrets } from './privacy.js';
import { itemsOf } from '../settings/named.js';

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
      const { isOutput, joinedBy, isRepeatable } = (SETTINGS[name as SettingName] ??
        {}) as Partial<Setting>;
      if (isOutput || name === 'scenes' || value === undefined) return [];
      if (typeof value === 'boolean') return [`--${value ? '' : 'no-'}${flagOf(name)}`];
      if (isRepeatable)
        return itemsOf(value as Value).flatMap((item) => [
          `--${name}`,
          quoted(withoutSecrets(item)),
        ]);
      return [
        `--${flagOf(name)}`,
        quoted(withoutSecrets([value as Value].flat().join(joinedBy ?? ','))),
      ];
    },
  );
  return ['mandelbench', command, ...words].join(' ');
}
