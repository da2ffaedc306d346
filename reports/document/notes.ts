// The user's notes, from Markdown to blocks. HTML and LaTeX in them stay text, and nothing is fetched.
import { lexer, type MarkedToken, type Token } from 'marked';
import { marked, unmarked } from '../words/marks.js';
import { paragraph, type Prose } from './blocks.js';

function textOf(tokens: readonly Token[] = []): string {
  const parts = (tokens as MarkedToken[]).map((token) => {
    switch (token.type) {
      case 'strong':
      case 'em':
        return marked(token.type === 'em' ? 'emphasis' : 'strong', textOf(token.tokens));
      case 'codespan':
        return marked('code', token.text);
      case 'link':
        return token.text === token.href ? token.href : `${textOf(token.tokens)} (${token.href})`;
      case 'list':
        return token.items.map((item) => ` – ${textOf(item.tokens)}`).join('');
      case 'text':
      case 'paragraph':
        return token.tokens ? textOf(token.tokens) : token.raw;
      default:
        return token.raw;
    }
  });
  return parts.join('');
}

function blocksOf(tokens: readonly Token[], level: number): Prose[] {
  return (tokens as MarkedToken[]).flatMap((token): Prose[] => {
    switch (token.type) {
      case 'space':
      case 'hr':
        return [];
      case 'heading':
        return [
          {
            kind: 'heading',
            level: level + Math.min(1, token.depth - 1),
            text: textOf(token.tokens),
          },
        ];
      case 'list':
        return [
          {
            kind: 'list',
            isNumbered: token.ordered,
            items: token.items.map((item) => textOf(item.tokens)),
          },
        ];
      case 'code':
      case 'table':
        return [{ kind: 'code', text: (token.type === 'code' ? token.text : token.raw).trimEnd() }];
      case 'blockquote':
        return blocksOf(token.tokens, level);
      default:
        return [paragraph(textOf([token]))];
    }
  });
}

/** `level` is that of the report's own headings. Notes that open with no heading get one. */
export function notesOf(markdown: string | undefined, level: number): Prose[] {
  const blocks = blocksOf(lexer(unmarked(markdown ?? '')), level);
  if (blocks.length === 0) return [];
  const [first, ...rest] = blocks;
  return first.kind === 'heading'
    ? [{ ...first, level }, ...rest]
    : [{ kind: 'heading', level, text: 'Notes' }, ...blocks];
}
