export const STYLE = `
:root {
  color-scheme: light dark;
  --page: #f5f6f8; --card: #fff; --ink: #1b2230; --faint: #5d6879; --line: #dde1e8; --branch: #aab3c2;
  --train: #4c78c8; --fresh: #ee8a2c; --tint: #e9effb; --tint-ink: #27498a; --output: #e7f4ec; --output-ink: #1c5c38;
  --major: #c5302a; --moderate: #9a6200;
}
@media (prefers-color-scheme: dark) {
  :root {
    --page: #12151b; --card: #1b2029; --ink: #e6e9ef; --faint: #9aa5b6; --line: #2f3644; --branch: #566074;
    --train: #6b96e3; --tint: #243452; --tint-ink: #b9cff7; --output: #1d3a2a; --output-ink: #a9e2c0;
  }
}
* { box-sizing: border-box; }
body {
  max-width: 1180px; margin: 0 auto; padding: 24px 20px 60px; background: var(--page); color: var(--ink);
  font: 14px/1.45 system-ui, "Segoe UI", Roboto, "Liberation Sans", sans-serif; overflow-wrap: anywhere;
}
h1, h2, h3, h4, p, ul, dl, dd { margin: 0; padding: 0; }
h1 { font-size: 24px; line-height: 1.25; }
h2 { margin: 16px 0 8px; font-size: 18px; }
h3 { display: flex; gap: 6px; align-items: baseline; font-size: 14px; }
.cards h3 bdi { display: -webkit-box; overflow: hidden; -webkit-box-orient: vertical; -webkit-line-clamp: 2; }
h4 { margin-bottom: 6px; color: var(--faint); font-size: 12px; font-weight: 600; }
* + h4 { margin-top: 14px; }
code { font: 12px/1.5 ui-monospace, Menlo, Consolas, "Liberation Mono", monospace; unicode-bidi: isolate; }
summary { cursor: pointer; }
section { scroll-margin-top: 56px; }
section + section { margin-top: 24px; }
header p { margin-top: 4px; color: var(--faint); }
nav { position: sticky; top: 0; z-index: 1; display: flex; flex-wrap: wrap; gap: 6px; padding: 10px 0; background: var(--page); }
nav a { padding: 3px 12px; border: 1px solid var(--line); border-radius: 14px; background: var(--card); color: inherit; text-decoration: none; }
nav a:hover { border-color: var(--train); }
.note { margin: 2px 0 8px; color: var(--faint); font-size: 12px; }
.more > summary { margin: 6px 0; color: var(--tint-ink); font-size: 12px; }

.card { padding: 12px 16px; border: 1px solid var(--line); border-radius: 8px; background: var(--card); }
.cards { display: grid; grid-template-columns: repeat(auto-fill, minmax(min(300px, 100%), 1fr)); gap: 12px; }
.cards .card { display: flex; flex-direction: column; }
.cards .figures { margin-top: auto; }
.reduction { margin-top: 12px; }
.reduction p { margin-bottom: 6px; }
.tag { padding: 1px 8px; border-radius: 10px; background: var(--tint); color: var(--tint-ink); font-size: 11px; white-space: nowrap; }
.tag.major { background: var(--major); color: #fff; }
.tag.moderate { background: var(--moderate); color: #fff; }
.legend { display: flex; flex-wrap: wrap; gap: 2px 16px; }
.swatch { display: inline-block; width: 10px; height: 10px; border-radius: 2px; background: var(--train); }
.swatch.fresh { background: var(--fresh); }
.plot { display: block; width: 100%; max-width: 340px; height: auto; color: var(--faint); font-family: inherit; font-size: 11px; }
.figures { display: flex; flex-wrap: wrap; gap: 2px 18px; padding-top: 6px; font-size: 12px; }
.figures dt { color: var(--faint); }

.columns { padding: 0; }
.column + .column { border-top: 1px solid var(--line); }
.column > summary {
  position: relative; display: grid; grid-template-columns: 1fr 90px 70px 100px 90px; gap: 0 12px; align-items: baseline;
  padding: 9px 16px 9px 32px; color: var(--faint); list-style: none;
}
.column > summary::-webkit-details-marker { display: none; }
.column > summary::before {
  content: ""; position: absolute; top: 15px; left: 14px; width: 6px; height: 6px; border: solid; border-width: 0 2px 2px 0; rotate: -45deg;
}
.column[open] > summary::before { top: 13px; rotate: 45deg; }
.column > summary h3 { color: var(--ink); }
.column > summary:hover h3 { color: var(--tint-ink); }
.panels { display: grid; grid-template-columns: 320px minmax(0, 1fr) 250px; gap: 16px 32px; padding: 0 16px 16px 32px; }

.outputs { display: inline-flex; flex-wrap: wrap; gap: 3px; max-width: 100%; vertical-align: top; }
.root, .step, .output { padding: 1px 6px; border-radius: 4px; }
.root { background: var(--ink); color: var(--card); }
.step { flex: none; max-width: 40%; background: var(--tint); color: var(--tint-ink); font-weight: 600; }
.output { background: var(--output); color: var(--output-ink); }
.output.absent { background: none; color: var(--faint); outline: 1px dashed var(--branch); outline-offset: -1px; }
.about { display: block; color: var(--faint); font-size: 12px; }
.tree ul { margin-left: 10px; list-style: none; }
.tree li { position: relative; padding: 6px 0 0 14px; }
.tree li::before, .tree li:not(:last-child)::after, .node:has(+ ul, + * + ul)::after {
  content: ""; position: absolute; top: 0; left: 0; border-left: 1px solid var(--branch);
}
.tree li::before { width: 14px; height: 16px; border-bottom: 1px solid var(--branch); border-bottom-left-radius: 5px; }
.tree li:not(:last-child)::after { height: 100%; }
.node { position: relative; display: flex; gap: 8px; align-items: flex-start; }
.node:has(+ ul, + * + ul)::after { top: 20px; bottom: 0; left: 10px; }
.node > div { min-width: 0; line-height: 20px; }
.outputs:empty { display: none; }

.bars { display: grid; grid-template-columns: auto 1fr auto; gap: 3px 10px; align-items: center; font-size: 12px; }
.bars.wide { grid-template-columns: minmax(0, min(260px, 40%)) 1fr 48px; font-size: 13px; }
.bars > :nth-child(3n) { font-variant-numeric: tabular-nums; text-align: right; }
.bars + .note { margin-top: 6px; }
.bar { display: block; min-width: 1px; height: 11px; border-radius: 2px; background: var(--train); }
.bar.muted { background: var(--branch); }
.model { grid-template-columns: repeat(auto-fit, minmax(min(300px, 100%), 1fr)); }
.model + .card { margin-top: 12px; }
.model .card { overflow-x: auto; }
table { border-collapse: collapse; font-size: 13px; font-variant-numeric: tabular-nums; overflow-wrap: normal; }
th, td { padding: 6px; text-align: right; }
th { color: var(--faint); font-weight: 400; }
th:first-child { padding-left: 0; text-align: left; }
.scores tr + tr { border-top: 1px solid var(--line); }
.scores td:nth-child(2) { font-weight: 600; }
.confusion th { max-width: 110px; overflow: hidden; text-overflow: ellipsis; white-space: nowrap; }
.confusion td, .confusion th + th { text-align: center; }
.confusion td { border: 1px solid var(--line); background: color-mix(in srgb, var(--fresh) var(--share), transparent); }
.confusion td.right { background: color-mix(in srgb, var(--train) var(--share), transparent); }
.confusion td.none { color: var(--branch); }
.confusion.many td { min-width: 18px; }
.confusion.many th, .confusion.many td { padding: 2px; font-size: 11px; }
.warnings { list-style: none; }
.warnings li + li { margin-top: 6px; }
.warnings code { color: var(--faint); }

@media (max-width: 980px) {
  .panels { grid-template-columns: repeat(auto-fit, minmax(min(280px, 100%), 1fr)); }
}
@media (max-width: 640px) {
  body { padding: 16px 10px 40px; }
  nav { position: static; }
  section { scroll-margin-top: 8px; }
  .column > summary { display: flex; flex-wrap: wrap; font-size: 12px; }
  .column > summary h3 { width: 100%; }
  .panels { padding-left: 16px; }
}
@media print {
  nav { display: none; }
  .column, .cards .card { break-inside: avoid; }
  * { print-color-adjust: exact; }
}
`;
