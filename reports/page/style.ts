import { DARK, LIGHT, type Theme } from '../charts/draw/looks.js';

const variables = ({ paper, ink, faint, grid }: Theme): string =>
  `--paper: ${paper}; --ink: ${ink}; --faint: ${faint}; --grid: ${grid};`;

export const STYLE = `
:root { ${variables(LIGHT)} --accent: #0067a3; color-scheme: light }
@media screen and (prefers-color-scheme: dark) {
  :root { ${variables(DARK)} --accent: #6cb8ea; color-scheme: dark }
}
* { box-sizing: border-box }
body { margin: 0; background: var(--paper); color: var(--ink); font: 16px/1.5 system-ui, sans-serif }
main { max-width: 62rem; margin: auto; padding: 1.5rem 1rem 4rem; overflow-wrap: anywhere }
h1 { font-size: 1.7rem; margin: 0 }
section h1 { margin-top: 3rem; padding-top: 1rem; border-top: 2px solid var(--ink) }
h2 { font-size: 1.25rem; margin: 2.2rem 0 0.5rem }
h3 { font-size: 1rem; margin: 1.2rem 0 0.3rem }
h4 { margin: 0.8rem 0 0.2rem; font-size: 0.85rem }
p, ul { margin: 0.5rem 0 }
ul { padding-left: 1.2rem; font-size: 0.9rem }
:focus-visible { outline: 2px solid var(--accent); outline-offset: 2px }
.note, small, .picture figcaption { color: var(--faint); font-size: 0.82rem }
.reason { white-space: pre-wrap }
.beside { display: grid; grid-template-columns: minmax(0, 1fr) auto; gap: 0 2rem }
.verdict { font-size: 1.08rem; font-weight: 600 }
a { color: var(--accent) }
p code, li code { font-size: 0.9em; padding: 0 0.2em; border-radius: 3px; background: color-mix(in srgb, var(--grid) 55%, var(--paper)) }
.answer { font-size: 1.08rem; max-width: 54rem }
.main-chart figure { margin: 1rem 0 0 }
figure { margin: 2rem 0 }
.picture { width: 18rem; margin: 1.4rem 0 0 }
.picture img { display: block; max-width: 100%; max-height: 20rem; border-radius: 4px }
.fault .table { margin: 1rem 0 }
.table .note { margin: 0.15rem 0 }
.table figcaption { font-weight: 600 }
.scroll { overflow-x: auto }
table { border-collapse: collapse; margin-top: 0.4rem; font-size: 0.9rem; border-block: 2px solid var(--ink) }
th, td { padding: 0.25rem 0.6rem; vertical-align: top; text-align: left; overflow-wrap: normal }
th { border-bottom: 1px solid var(--ink); white-space: nowrap }
tbody tr + tr { border-top: 1px solid var(--grid) }
[id*=speedup] td:last-child { white-space: nowrap }
td:first-child { min-width: 7.5rem }
td small { display: block; line-height: 1.2 }
td.code { font: 0.8rem/1.8 ui-monospace, monospace; white-space: pre }
td.code small { font-family: system-ui, sans-serif; white-space: normal }
[id*=profile] td:first-child { min-width: 0 }
.number { text-align: right; white-space: nowrap; font-variant-numeric: tabular-nums }
button, select { font: inherit; font-size: 0.82rem; color: inherit; background: var(--paper); cursor: pointer;
  border: 1px solid var(--faint); border-radius: 4px; padding: 0.2rem 0.6rem; max-width: 100% }
th button { border: 0; padding: 0; font-size: inherit }
th button::after { content: "\\a0↕" / ""; color: var(--faint) }
[aria-sort=ascending] button::after { content: "\\a0↑" / ""; color: inherit }
[aria-sort=descending] button::after { content: "\\a0↓" / ""; color: inherit }
.actions { display: flex; flex-wrap: wrap; gap: 0.5rem; align-items: center; margin-top: 0.4rem }
.controls:not(:empty) { margin-top: 1.5rem }
.toggles { display: flex; flex-wrap: wrap; gap: 0 0.9rem; align-items: center; font-size: 0.82rem }
.chart { max-width: 860px; position: relative }
canvas { display: block }
.tip { position: absolute; z-index: 1; width: max-content; max-width: min(20rem, 90%); padding: 0.2rem 0.5rem; border-radius: 4px;
  background: var(--ink); color: var(--paper); font-size: 0.82rem; pointer-events: none }
.tip:empty, .tip:empty + .dot { opacity: 0 }
.dot { position: absolute; width: 14px; height: 14px; margin: -7px; border: 2px solid var(--ink); border-radius: 50%; pointer-events: none }
details { border-top: 1px solid var(--grid); padding: 0.35rem 0 }
summary { cursor: pointer }
pre { margin: 0; padding: 0.7rem; overflow-x: auto; font-size: 0.8rem; border-radius: 4px;
  background: color-mix(in srgb, var(--grid) 45%, var(--paper)) }
.command { white-space: pre-wrap }
dl { display: grid; grid-template-columns: max-content 1fr; gap: 0 1.2rem }
dt { color: var(--faint) }
dd { margin: 0 }
@media screen and (max-width: 44rem) {
  .beside { display: block }
  table { font-size: 0.8rem }
  th, td { padding: 0.25rem 0.3rem }
  [id*=speedup] th button::after { display: block }
  [id*=speedup] .rank { display: none }
  [id*=speedup] td:nth-child(n + 4), [id*=speedup] td:last-child { white-space: normal }
  [id*=speedup] td:first-child { min-width: 0; overflow-wrap: anywhere }
}
@page { margin: 16mm }
@media print {
  .note, small, .picture figcaption { font-size: 7pt }
  body { font-size: 10pt }
  main { padding: 0 }
  .actions, .controls, .tip, .dot { display: none }
  .scroll { overflow: visible }
  .picture { width: 12rem }
  table { font-size: 7.5pt }
  th, td { padding: 0.1rem 0.35rem }
  figure, .fault { break-inside: avoid }
  h2, h3 { break-after: avoid }
  canvas { max-width: 100%; height: auto !important }
  pre { white-space: pre-wrap }
}
`;
