// The parts of the page that depend on the baseline. The browser makes them again when it changes.
import { markup, type Markup, prose, toHtml } from '../formats/html.js';
import type { Section } from '../sections.js';

const ANSWER_SENTENCES = 2;

export const paragraphs = (texts: readonly string[]): Markup =>
  markup`${texts.map((text) => markup`<p>${prose(text)}</p>`)}`;

export const items = (texts: readonly string[]): Markup =>
  markup`${texts.map((text) => markup`<li>${prose(text)}</li>`)}`;

export function answerHtml({ findings }: Section): Markup {
  return paragraphs(findings.slice(0, ANSWER_SENTENCES));
}

export function findingsHtml({ findings, warnings }: Section): Markup {
  const rest = findings.slice(ANSWER_SENTENCES);
  return markup`${rest.length > 0 && markup`<h3>Further findings</h3>${paragraphs(rest)}`}${
    warnings.length > 0 && markup`<h3>What to distrust</h3><ul>${items(warnings)}</ul>`
  }`;
}

export function tablesHtml({ tables }: Section): Markup {
  return markup`${tables.map(toHtml)}`;
}
