import type { TopLevelSpec } from "vega-lite";
import type { Reading } from "../../data/read-series.js";
import { headlineOn } from "../../forecast/evaluation/verdict.js";
import { toSvg } from "../svg.js";
import { backtestTables, forecastTables } from "./all-tables.js";
import { forecastFigures } from "./figures.js";
import { type AnyBacktest, type AnyForecast, failuresOf } from "./groups.js";
import { Html, html, htmlList, htmlTable } from "./html.js";
import { skillChart } from "./skill-chart.js";
import { backtestHeading, forecastHeading, modelLines, scenarioLines, trustSentence } from "./summary.js";

/** The page may load nothing and run nothing. */
const POLICY = "default-src 'none'; style-src 'unsafe-inline'; img-src data:";

const STYLE = `
:root { color-scheme: light; font: 16px/1.5 system-ui, Helvetica, Arial, sans-serif; color: #1f2328; background: #fff; }
main { max-width: 720px; margin: 0 auto; padding: 1rem 1rem 3rem; overflow-wrap: anywhere; }
h1 { font-size: 1.6rem; line-height: 1.25; margin-bottom: 0.25rem; }
h2 { font-size: 1.15rem; margin: 2.25rem 0 0.5rem; break-after: avoid; }
ul { padding-left: 1.25rem; }
figure { margin: 0; break-inside: avoid; }
svg { display: block; max-width: 100%; height: auto; }
.narrow { display: none; }
.source, footer, caption { color: #59636e; }
.source { margin-top: 0; }
.warnings { border-left: 4px solid #d55e00; background: #fdf3ec; padding: 0.1rem 0.75rem; }
.table { overflow-x: auto; margin: 1.25rem 0; break-inside: avoid; }
table { border-collapse: collapse; width: 100%; font-size: 0.9rem; font-variant-numeric: tabular-nums; }
caption { text-align: left; padding-bottom: 0.25rem; }
th, td { padding: 0.25rem 0.5rem; text-align: right; white-space: nowrap; border-bottom: 1px solid #e6e8eb; }
th { border-bottom-color: #59636e; font-weight: 600; white-space: normal; overflow-wrap: normal; vertical-align: bottom; }
th:first-child, td:first-child { text-align: left; padding-left: 0; }
footer { margin-top: 2.5rem; font-size: 0.85rem; }
@media screen and (max-width: 520px) {
  .wide { display: none; }
  .narrow { display: block; }
  h1 { font-size: 1.3rem; }
  table { font-size: 0.7rem; }
  th, td { padding: 0.25rem; }
}
`;

const PHONE_WIDTH = 360;

/** One self-contained HTML page on a forecast. With a backtest of the same data, it shows the skill too. */
export async function forecastReport(reading: Reading, forecast: AnyForecast, backtest?: AnyBacktest): Promise<string> {
  const { settings, notes } = reading;
  const narrow = forecastFigures(reading, forecast, { width: PHONE_WIDTH });
  const figures: Html[] = [];
  for (const [index, { title, spec }] of forecastFigures(reading, forecast).entries()) {
    figures.push(html`<h2>${title}</h2>\n${await picture(spec, narrow[index].spec)}\n`);
  }
  const heading = forecastHeading(forecast);
  const scenarios = scenarioLines(forecast);
  const failure = failuresOf(forecast).map((message) => `The solver did not converge. ${message}`);
  const warnings = [...failure, ...reading.warnings, ...forecast.warnings];
  return html`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="${POLICY}">
<link rel="icon" href="data:,">
<title>${heading}</title>
<style>${new Html(STYLE)}</style>
</head>
<body>
<main>
<h1>${heading}</h1>
${settings.name ? html`<p class="source">From ${settings.name}</p>` : ""}
${warnings.length > 0 ? html`<div class="warnings" role="note" aria-label="Warnings">${htmlList(warnings)}</div>` : ""}
<p>${trustSentence(forecast)} ${backtest ? headlineOn(backtest.scores) : ""}</p>
${scenarios.length > 0 ? html`<h2>Scenarios</h2>\n${htmlList(scenarios)}` : ""}
${figures}
<h2>The forecast in numbers</h2>
${forecastTables(forecast).map(htmlTable)}
<h2>Skill against the baselines</h2>
${backtest ? await skillSection(backtest) : html`<p>No backtest was made, so the skill of this forecast is unknown.</p>`}
<h2>The fitted model</h2>
${htmlList(modelLines(forecast))}
<h2>How the data were read</h2>
${htmlList(notes)}
<footer>Made with mfgcast.</footer>
</main>
</body>
</html>
`.markup;
}

async function skillSection(backtest: AnyBacktest): Promise<Html> {
  return html`<p>${backtestHeading(backtest)}, each from the data up to its own date.</p>
${htmlList([...backtest.verdict, ...backtest.warnings])}
${await picture(skillChart(backtest), skillChart(backtest, { width: PHONE_WIDTH }))}
${backtestTables(backtest).map(htmlTable)}`;
}

/** A chart drawn twice, for a page and for a phone. Vega has escaped the text in it. */
async function picture(wide: TopLevelSpec, narrow: TopLevelSpec): Promise<Html> {
  return html`<figure role="img" aria-label="${wide.description ?? ""}">
<div class="wide">${new Html(await toSvg(wide))}</div>
<div class="narrow">${new Html(await toSvg(narrow))}</div>
</figure>`;
}
