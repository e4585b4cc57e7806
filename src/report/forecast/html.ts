import { type DisplayTable, inPieces } from "./tables.js";

/** Markup that is safe to put in a page. */
export class Html {
  constructor(readonly markup: string) {}
}

const ENTITIES: Record<string, string> = { "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;", "'": "&#39;" };

type Content = string | Html | Content[];

/** A template in which every string is escaped, so that users' text can only ever be text. */
export function html(parts: TemplateStringsArray, ...contents: Content[]): Html {
  return new Html(String.raw({ raw: parts }, ...contents.map(markupOf)));
}

function markupOf(content: Content): string {
  if (content instanceof Html) return content.markup;
  if (Array.isArray(content)) return content.map(markupOf).join("");
  return content.replace(/[&<>"']/g, (character) => ENTITIES[character]);
}

export function htmlList(items: string[]): Html {
  return html`<ul>${items.map((item) => html`<li>${item}</li>`)}</ul>`;
}

/** A longer table may break across printed pages. */
const MOST_UNBROKEN_ROWS = 20;
/** Widths in characters from which a table may overflow a phone, and a tablet. A report has no script to measure with. */
const OVERFLOWING = [45, 70];

function htmlPiece({ caption, header, rows }: DisplayTable): Html {
  const width = Math.max(...[header, ...rows].map((row) => row.join(" ").length));
  const classes = [
    "table",
    ...(rows.length <= MOST_UNBROKEN_ROWS ? ["short"] : []),
    ...OVERFLOWING.filter((least) => width > least).map((least) => `over-${least}`),
  ];
  return html`<div class="${classes.join(" ")}" role="region" tabindex="0" aria-label="${caption}"><table style="max-width: ${String(12 * header.length)}rem">
<caption>${caption}</caption>
<thead><tr>${header.map((name) => html`<th scope="col">${name}</th>`)}</tr></thead>
<tbody>${rows.map((row) => html`<tr>${row.map((cell) => html`<td>${cell}</td>`)}</tr>\n`)}</tbody>
</table></div><p class="more">Scroll sideways for all ${String(header.length)} columns →</p>\n`;
}

export function htmlTable(table: DisplayTable): Html[] {
  return inPieces(table).map(htmlPiece);
}
