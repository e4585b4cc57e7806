import type { VNode } from "preact";
import { useEffect, useState } from "preact/hooks";
import type { TopLevelSpec } from "vega-lite";
import { paint } from "../jobs/painter.js";
import type { Ending } from "../worker/messages.js";
import type { OutputOf } from "../worker/protocol.js";
import { useTheme } from "./hooks.js";
import { Notice } from "./notice.js";
import { ProbeLayer } from "./probe-layer.js";

interface ChartProps {
  title: string;
  /** Compared by identity, so memoise it. */
  spec: TopLevelSpec;
}

/** A chart as an image: it can be saved or copied like any other, and users' labels in it cannot act. */
export function Chart({ title, spec }: ChartProps): VNode {
  const theme = useTheme();
  const [drawing, setDrawing] = useState<Ending<OutputOf<"draw">>>();
  useEffect(() => void paint({ spec, theme }, setDrawing), [spec, theme]);
  return (
    <figure class="chart" aria-busy={!drawing}>
      <figcaption>{title}</figcaption>
      {drawing &&
        ("failure" in drawing ? (
          <Notice kind="error">{drawing.failure.message}</Notice>
        ) : (
          <ProbeLayer title={title} probes={drawing.output.probes}>
            <img alt={spec.description ?? title} src={`data:image/svg+xml,${encodeURIComponent(drawing.output.svg)}`} />
          </ProbeLayer>
        ))}
    </figure>
  );
}
