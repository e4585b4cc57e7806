/** The report's style sheet, for a screen, a phone and A4. */
export const REPORT_STYLE = `
:root { color-scheme: light; font: 16px/1.5 Helvetica, Arial, "Liberation Sans", sans-serif; color: #1f2328; background: #fff; }
main { max-width: 720px; margin: 0 auto; padding: 0.5rem 1rem 3rem; overflow-wrap: anywhere; }
h1 { font-size: 1.6rem; line-height: 1.25; margin: 0.75rem 0 0.25rem; }
h2 { font-size: 1.2rem; margin: 2.25rem 0 0.5rem; padding-top: 0.75rem; border-top: 1px solid #e6e8eb; }
h1, h2, h2 + p, h2 + ul, caption { break-after: avoid; }
ul { padding-left: 1.25rem; margin: 0.5rem 0; }
li { margin-bottom: 0.25rem; break-inside: avoid; }
.headline { font-size: 1.15rem; font-weight: 600; line-height: 1.3; color: #0072b2; margin: 0.75rem 0 0; }
.source, footer, caption { color: #59636e; }
.source { margin: 0; font-size: 0.9rem; }
figure { margin: 1rem 0 0; break-inside: avoid; }
figcaption { font-weight: 600; font-size: 0.95rem; }
svg { display: block; max-width: 100%; height: auto; }
.narrow { display: none; }
.cautions { border-left: 4px solid #e69f00; background: #fdf6e6; padding: 0.1rem 0.75rem; font-size: 0.9rem; }
.table { container-type: inline-size; overflow-x: auto; margin: 1.25rem 0 0; }
.short { break-inside: avoid; }
.more { display: none; margin: 0.25rem 0 0; color: #59636e; font-size: 0.8rem; }
table { border-collapse: collapse; width: 100%; font-size: 0.85rem; font-variant-numeric: tabular-nums; }
caption { text-align: left; padding-bottom: 0.25rem; font-size: 0.9rem; }
tr { break-inside: avoid; }
th, td { padding: 0.25rem 0.4rem; text-align: right; white-space: nowrap; border-bottom: 1px solid #e6e8eb; }
th { border-bottom-color: #59636e; font-weight: 600; white-space: normal; overflow-wrap: normal; vertical-align: bottom; }
th:first-child, td:first-child { min-width: 10ch; padding-left: 0; text-align: left; white-space: normal; }
footer { margin-top: 2.5rem; font-size: 0.85rem; }
@media screen {
  caption { position: sticky; left: 0; width: 100cqw; }
  th:first-child, td:first-child { position: sticky; left: 0; background: #fff; }
}
@media screen and (max-width: 760px) { .over-70 + .more { display: block; } }
@media screen and (max-width: 520px) {
  :root { font-size: 14px; }
  body { margin: 0; }
  .wide { display: none; }
  .narrow, .over-45 + .more { display: block; }
  h1 { font-size: 1.35rem; }
  table { font-size: 0.8rem; }
  th, td { padding: 0.25rem; }
}
@page { size: A4; margin: 16mm; @bottom-right { content: counter(page) " / " counter(pages); font: 8pt Helvetica, Arial, sans-serif; } }
@media print {
  :root { font-size: 10.5pt; }
  body { margin: 0; }
  main { max-width: none; padding: 0; }
  .table { container-type: normal; overflow: visible; }
  h2 { margin-top: 1.5rem; }
  svg { max-height: 235mm; }
}
`;
