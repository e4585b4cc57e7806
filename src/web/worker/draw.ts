import * as vega from "vega";
import type { TopLevelSpec } from "vega-lite";
import { type Probe, probesOf } from "../../report/probes.js";
import { withView } from "../../report/svg.js";
import type { Theme } from "../../report/theme.js";

/** Parts of Vega that its type declarations leave out. */
interface TextApi {
  font(item: object): string;
  textMetrics: { width(item: { limit?: number }, text: unknown): number };
}

// Without a document Vega guesses the widths of labels, generously, and on a phone that leaves little for the plot.
const ruler = globalThis.OffscreenCanvas && new OffscreenCanvas(1, 1).getContext("2d");
if (ruler) {
  const { font, textMetrics } = vega as unknown as TextApi;
  textMetrics.width = (item, text) => {
    ruler.font = font(item);
    return Math.min(ruler.measureText(String(text ?? "")).width, item.limit || Infinity);
  };
}

export interface Drawing {
  svg: string;
  probes: Probe[];
}

export function draw({ spec, theme }: { spec: TopLevelSpec; theme: Theme }): Promise<Drawing> {
  return withView(spec, theme, async (view) => {
    const svg = await view.toSVG();
    return { svg, probes: probesOf(view, svg) };
  });
}
