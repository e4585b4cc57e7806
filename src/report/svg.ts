import type { TopLevelSpec } from "vega-lite";
import { chartConfig, type Theme } from "./theme.js";

/** Draws a chart without a browser or a canvas. Vega escapes all text. */
export async function toSvg(spec: TopLevelSpec, theme: Theme = "light"): Promise<string> {
  const [{ View, parse }, { compile }, { expressionInterpreter }] = await Promise.all([
    import("vega"),
    import("vega-lite"),
    import("vega-interpreter"),
  ]);
  // Interpreted, not compiled, so that a page which forbids eval can draw too.
  const runtime = parse(compile(spec, { config: chartConfig(theme) }).spec, undefined, { ast: true });
  const view = new View(runtime, { renderer: "none", expr: expressionInterpreter });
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
