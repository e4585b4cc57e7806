import type { TopLevelSpec } from "vega-lite";
import { chartConfig, type Theme } from "./theme.js";

/** Draws a chart without a browser or a canvas. Vega escapes all text. */
export async function toSvg(spec: TopLevelSpec, theme: Theme = "light"): Promise<string> {
  const [{ View, parse }, { compile }] = await Promise.all([import("vega"), import("vega-lite")]);
  const view = new View(parse(compile(spec, { config: chartConfig(theme) }).spec), { renderer: "none" });
  try {
    return await view.toSVG();
  } finally {
    view.finalize();
  }
}

/** Draws each chart, under the file name `<key>.svg`. */
export async function toSvgFiles(charts: Record<string, TopLevelSpec>): Promise<Record<string, string>> {
  const files: Record<string, string> = {};
  for (const [name, spec] of Object.entries(charts)) files[`${name}.svg`] = await toSvg(spec);
  return files;
}
