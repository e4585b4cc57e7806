import type { TopLevelSpec } from "vega-lite";
import type { SweepRow } from "../../experiments/sweep/result.js";
import type { ChartRequest, Factor, Measure, Sweep } from "../../experiments/sweep/schema.js";
import { logAxis } from "../axis.js";
import { hasMeasure, varyingFactors } from "./tables.js";

const TITLES: Partial<Record<Factor, string>> & Record<Measure, string> = {
  lambda: "λ",
  alpha: "α",
  theta: "θ",
  noiseLevel: "Noise level",
  iterations: "Iterations",
  seconds: "Seconds",
  J: "Functional J",
  startJ: "J at the start",
  optimality: "First-order optimality",
  largestCost: "Largest F(t)",
  trustHorizon: "Trust horizon",
  exploitability: "Exploitability",
  ergodicConstant: "Ergodic constant λ",
  leastDensity: "Least m",
  errorU: "Relative error of u",
  errorM: "Relative error of m",
  heldErrorU: "Relative error of u0 held constant",
  heldErrorM: "Relative error of m0 held constant",
};

/** Without a request: the first factors that vary go to the axis, the colours and the panels. Seeds are pooled. */
function defaultRequests(sweep: Sweep, rows: SweepRow[]): ChartRequest[] {
  const isSeed = (factor: Factor): number => Number(factor === "seed" || factor === "startSeed");
  const factors = varyingFactors(sweep).sort((a, b) => isSeed(a) - isSeed(b));
  const [x, color, panel] = factors.filter((factor, i) => i === 0 || !isSeed(factor));
  const measures = (["errorU", "errorM", "J", "seconds"] as const).filter((measure) => hasMeasure(rows, measure));
  return x === undefined ? [] : measures.map((y) => ({ x, y, color, panel }));
}

/** A measure against a factor: a mark per run, and the median of the runs that share a position and a colour. */
export function sweepChart(rows: SweepRow[], { x, y, color, panel }: ChartRequest): TopLevelSpec {
  const drawn = rows.filter((row) => row[y] !== undefined);
  const label = (row: SweepRow, factor?: Factor): string =>
    factor ? `${TITLES[factor] ?? factor} = ${row[factor]}` : "";
  const values = drawn.map((row) => ({
    x: typeof row[x] === "boolean" ? String(row[x]) : row[x],
    y: row[y],
    color: color && String(row[color]),
    panel: label(row, panel),
    ending: row.status === "converged" ? "converged" : "not converged",
  }));
  const inOrder = <Value>(list: Value[]): Value[] => [...new Set(list)];
  const positions = inOrder(values.map((value) => value.x));
  const numeric = positions.every((position) => typeof position === "number");
  const colors = { field: "color", type: "nominal", sort: inOrder(values.map((value) => value.color ?? "")) } as const;
  const vertical = {
    field: "y",
    type: "quantitative",
    title: TITLES[y],
    ...logAxis(values.map((value) => value.y ?? 0)),
  } as const;
  const across = { field: "x", title: TITLES[x] ?? x };
  const shape = {
    field: "ending",
    type: "nominal",
    title: null,
    scale: { domain: ["converged", "not converged"], range: ["circle", "triangle-up"] },
  } as const;

  const spec = {
    width: panel ? 260 : 380,
    encoding: {
      x: numeric
        ? { ...across, type: "quantitative", ...logAxis(positions) }
        : {
            ...across,
            type: "nominal",
            sort: positions.map(String),
            axis: { labelAngle: positions.length > 4 ? -40 : 0 },
          },
      ...(color && { color: { ...colors, title: TITLES[color] ?? color } }),
      ...(color && !numeric && { xOffset: colors }),
    },
    layer: [
      {
        mark: { type: "point", filled: true, size: 30, opacity: 0.5, aria: false },
        encoding: { y: vertical, ...(values.some((value) => value.ending !== "converged") && { shape }) },
      },
      {
        mark: numeric ? "line" : { type: "tick", thickness: 2, size: 18, opacity: 1 },
        encoding: { y: { ...vertical, aggregate: "median" } },
      },
    ],
  };
  const missing = rows.length - drawn.length;
  const subtitle = `A mark per run; lines are medians.${missing > 0 ? ` ${missing} runs have no value.` : ""}`;
  const frame = { title: { text: TITLES[y], subtitle }, data: { values } };
  const facet = { field: "panel", type: "nominal", title: null, sort: inOrder(values.map((value) => value.panel)) };
  return (panel ? { ...frame, facet, columns: 3, spec } : { ...frame, ...spec }) as TopLevelSpec;
}

/** The sweep's charts by name, such as "errorU-by-lambda-method". */
export function sweepCharts(sweep: Sweep, rows: SweepRow[]): Record<string, TopLevelSpec> {
  const charts = (sweep.charts ?? defaultRequests(sweep, rows)).map((request) => {
    const factors = [request.x, request.color, request.panel].filter(Boolean);
    return [`${request.y}-by-${factors.join("-")}`, sweepChart(rows, request)];
  });
  return Object.fromEntries(charts);
}
