// A sentence may mark a name, or a part of the user's notes, which each format then sets apart in its own way.

/** Characters for private use, which start a marked part. The last one ends it. */
const STARTS = { name: '\uE000', strong: '\uE001', emphasis: '\uE002', code: '\uE003' };
const END = '\uE004';

export type Style = keyof typeof STARTS;

export const unmarked = (text: string): string => text.replace(/[\uE000-\uE004]/g, '');

export const marked = (style: Style, text: string): string => STARTS[style] + unmarked(text) + END;

/** Without this, "f64, fastest wins" reads as if all of that were a name. */
export const named = (text: string): string => marked('name', text);

/** Each plain or marked part of the text, as `spell` gives it. */
export function spelt<T>(text: string, spell: (part: string, style?: Style) => T): T[] {
  return text
    .split(/([\uE000-\uE003][^\uE004]*\uE004)/)
    .filter(Boolean)
    .map((part) =>
      spell(
        unmarked(part),
        (Object.keys(STARTS) as Style[]).find((style) => part.startsWith(STARTS[style])),
      ),
    );
}

/** For a format that has no styles. */
export const quoted = (text: string): string =>
  spelt(text, (part, style) => (style === 'name' ? `"${part}"` : part)).join('');
