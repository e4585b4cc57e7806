import type { View } from "vega";
import type { TopLevelSpec } from "vega-lite";
import { chartConfig, type Theme } from "./theme.js";

/** Draws a chart without a browser or a canvas, and hands over its view. */
export async function withView<Result>(
  spec: TopLevelSpec,
  theme: Theme,
  use: (view: View) => Promise<Result>,
): Promise<Result> {
  const [vega, { compile }, { expressionInterpreter }] = await Promise.all([
    import("vega"),
    import("vega-lite"),
    import("vega-interpreter"),
  ]);
  // Interpreted, not compiled, so that a page which forbids eval can draw too.
  const runtime = vega.parse(compile(spec, { config: chartConfig(theme) }).spec, undefined, { ast: true });
  const view = new vega.View(runtime, { renderer: "none", expr: expressionInterpreter });
  try {
    return await use(view);
  } finally {
    view.finalize();
  }
}

/** Vega escapes all text. */
export function toSvg(spec: TopLevelSpec, theme: Theme = "light"): Promise<string> {
  return withView(spec, theme, (view) => view.toSVG());
}

/** Draws each chart, under the file name `<key>.svg`. */
export async function toSvgFiles(charts: Record<string, TopLevelSpec>): Promise<Record<string, string>> {
  const files: Record<string, string> = {};
  for (const [name, spec] of Object.entries(charts)) files[`${name}.svg`] = await toSvg(spec);
  return files;
}
