// Any text as LaTeX in ASCII, which compiles under every engine.
import { oneLine } from './plain.js';
import { spelt } from '../words/marks.js';

const SIGNS: Partial<Record<string, string>> = {
  '\\': '\\textbackslash{}',
  '~': '\\textasciitilde{}',
  '^': '\\textasciicircum{}',
  '<': '\\textless{}',
  '>': '\\textgreater{}',
  '|': '\\textbar{}',
  '"': '\\texttt{\\char34}',
  '`': '\\`{}',
  // After \\ or a rule, these two would be read as its arguments.
  '[': '{[}',
  '*': '{*}',
  '×': '$\\times$',
  '±': '$\\pm$',
  '−': '$-$',
  '≥': '$\\geq$',
  '·': '$\\cdot$',
  '√': '$\\surd$',
  '²': '$^2$',
  µ: '$\\mu$',
  '–': '--',
  '†': '$^\\dagger$',
  '‡': '$^\\ddagger$',
  '…': '\\ldots{}',
  '—': '---',
  '’': "'",
  '‘': '`',
  '“': '``',
  '”': "''",
  '≤': '$\\leq$',
  '≈': '$\\approx$',
  '→': '$\\to$',
  '³': '$^3$',
  '°': '$^\\circ$',
  π: '$\\pi$',
  æ: '\\ae{}',
  Ø: '\\O{}',
  ł: '\\l{}',
  Ł: '\\L{}',
  ß: '\\ss{}',
  ø: '\\o{}',
};

/** By combining character. */
const ACCENTS: Partial<Record<string, string>> = {
  '\u0300': '`',
  '\u0301': "'",
  '\u0302': '^',
  '\u0303': '~',
  '\u0308': '"',
  '\u030a': 'r',
  '\u030c': 'v',
  '\u0327': 'c',
};

function spell(sign: string): string {
  if (SIGNS[sign]) return SIGNS[sign];
  if (/[&%$#_{}]/.test(sign)) return `\\${sign}`;
  if (/[ -~]/.test(sign)) return sign;
  const [letter, accent, more] = sign.normalize('NFD');
  if (/[a-z]/i.test(letter) && ACCENTS[accent] && !more) return `\\${ACCENTS[accent]}{${letter}}`;
  return `{[}U+${sign.codePointAt(0)!.toString(16).toUpperCase()}]`;
}

/** A word this long may be broken, or a path would run off the page. */
const LONG_WORD = 24;

function spellAll(text: string, spellSign: (sign: string) => string): string {
  return text.normalize('NFC').replace(/[^ ]+| /g, (word) =>
    [...word]
      .map((sign, k, all) => {
        const mayBreak = all.length > LONG_WORD && (/[_/,=:\\]/.test(sign) || k % 12 === 11);
        return (
          (sign === '-' && all[k + 1] === '-' ? '-{}' : spellSign(sign)) +
          (mayBreak ? '\\allowbreak{}' : '')
        );
      })
      .join(''),
  );
}

/** In a typewriter font, which has all of ASCII. Spaces count. */
export function latexCode(text: string): string {
  const spellSign = (sign: string): string =>
    sign === ' '
      ? '\\ '
      : sign === "'"
        ? '\\char13{}'
        : /[\\{}_^~<>|"`$]/.test(sign)
          ? `\\char${sign.charCodeAt(0)}{}`
          : spell(sign);
  return `\\texttt{${spellAll(oneLine(text.replaceAll('\t', '    ')), spellSign)}}`;
}

export function latexText(text: string): string {
  return spelt(oneLine(text).replaceAll('\u00a0', ' '), (part, style) => {
    if (style === 'name' || style === 'code') return latexCode(part);
    const plain = spellAll(part, spell);
    return style ? `\\${style === 'strong' ? 'textbf' : 'emph'}{${plain}}` : plain;
  }).join('');
}

/** Source code, one paragraph a line, so that a long line is broken and a page may end anywhere. */
export function latexListing(text: string): string {
  const lines = text.split('\n').map((line) => `\\hangindent=3em\\mbox{}${latexCode(line)}\\par`);
  return ['{\\footnotesize\\raggedright\\setlength{\\parskip}{0pt}', ...lines, '}'].join('\n');
}
