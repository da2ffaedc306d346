// The parts of the page that depend on the baseline. The browser makes them again when it changes.
import { markup, type Markup, toHtml } from '../formats/html.js';
import type { Section } from '../sections.js';

export function findingsHtml({ findings, warnings }: Section): Markup {
  return markup`<h2>Findings</h2>${findings.map((finding) => markup`<p>${finding}</p>`)}${
    warnings.length > 0 &&
    markup`<h3>What to distrust</h3><ul>${warnings.map((warning) => markup`<li>${warning}</li>`)}</ul>`
  }`;
}

export function tablesHtml({ tables }: Section): Markup {
  return markup`${tables.map(toHtml)}`;
}
