import type { TopLevelSpec } from "vega-lite";
import { withoutFlags } from "../../data/flags.js";
import type { Reading } from "../../data/read-series.js";
import { counted } from "../../data/wording.js";
import { headlineOf, summaryOf } from "../../forecast/narrative/summary.js";
import { verdictLines } from "../../forecast/narrative/track-record.js";
import { toSvg } from "../svg.js";
import { type AnyBacktest, type AnyForecast, cautionsOf } from "./groups.js";
import { backtestHeading, modelLines, sourceLine, trustSentence } from "./headings.js";
import { Html, html, htmlList, htmlTable } from "./html.js";
import { REPORT_STYLE } from "./report-style.js";
import { backtestTables } from "./score-tables.js";
import { type Section, sectionsOf } from "./sections.js";
import { SKILL_TITLE, skillChart } from "./skill-chart.js";

export interface ReportOptions {
  /** Heads the report. By default its finding does. */
  title?: string;
}

/** The page may load nothing and run nothing. */
const POLICY = "default-src 'none'; style-src 'unsafe-inline'; img-src data:";
const PHONE_WIDTH = 360;

/** A chart drawn twice, for a page and for a phone. Vega has escaped the text in it. */
async function picture(title: string, wide: TopLevelSpec, narrow: TopLevelSpec): Promise<Html> {
  return html`<figure><figcaption>${title}</figcaption>
<div class="wide" role="img" aria-label="${wide.description ?? ""}">${new Html(await toSvg(wide))}</div>
<div class="narrow" role="img" aria-label="${wide.description ?? ""}">${new Html(await toSvg(narrow))}</div>
</figure>\n`;
}

async function picturesOf({ figures }: Section): Promise<Html[]> {
  const narrow = figures({ width: PHONE_WIDTH });
  const pictures: Html[] = [];
  for (const [index, { title, spec, repeats }] of figures({}).entries()) {
    if (!repeats) pictures.push(await picture(title, spec, narrow[index].spec));
  }
  return pictures;
}

/** Whoever reads a report has no command line. */
function notes(lines: string[]): Html | string {
  return lines.length > 0 ? htmlList(lines.map(withoutFlags)) : "";
}

async function skillSection(backtest?: AnyBacktest): Promise<Html> {
  if (!backtest) return html`<p>No backtest was made, so the skill of this forecast is unknown.</p>`;
  return html`<p>${backtestHeading(backtest)}, each from the data up to its own date.</p>
${notes([...verdictLines(backtest), ...backtest.warnings])}
${await picture(SKILL_TITLE, skillChart(backtest), skillChart(backtest, { width: PHONE_WIDTH }))}
${backtestTables(backtest).map(htmlTable)}`;
}

/** One self-contained HTML page on a forecast: the finding first, the method last. A backtest adds the track record. */
export async function forecastReport(
  reading: Reading,
  forecast: AnyForecast,
  backtest?: AnyBacktest,
  { title }: ReportOptions = {},
): Promise<string> {
  const sections: Html[] = [];
  let opening: Html | undefined;
  for (const section of sectionsOf(reading, forecast)) {
    const pictures = await picturesOf(section);
    opening ??= pictures.shift();
    sections.push(
      html`<h2>${section.title}</h2>\n${notes(section.lines)}${pictures}${section.tables.map(htmlTable)}\n`,
    );
  }
  const headline = headlineOf(forecast);
  const heading = title?.trim() || (headline ?? "Sentiment forecast");
  const cautions = cautionsOf(reading, forecast);
  const pointer = cautions.length > 0 ? ` See ${counted(cautions.length, "caution")} below the chart.` : "";
  return html`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="${POLICY}">
<link rel="icon" href="data:,">
<title>${heading}</title>
<style>${new Html(REPORT_STYLE)}</style>
</head>
<body>
<main>
<h1>${heading}</h1>
<p class="source">${sourceLine(reading.settings)}${pointer}</p>
${headline && headline !== heading ? html`<p class="headline">${headline}</p>` : ""}
${htmlList(summaryOf(forecast, backtest, reading.settings))}
${opening ?? ""}
${cautions.length > 0 ? html`<div class="cautions" role="note" aria-label="Cautions">${notes(cautions)}</div>` : ""}
${sections}
<h2>Track record</h2>
${await skillSection(backtest)}
<h2>How the data were read</h2>
${notes(reading.notes)}
<h2>Method</h2>
${notes([...modelLines(forecast), trustSentence(forecast)])}
<footer>Made with mfgcast.</footer>
</main>
</body>
</html>
`.markup;
}
