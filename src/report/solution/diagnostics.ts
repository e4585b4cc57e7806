import type { TopLevelSpec } from "vega-lite";
import type { GeneralSolution, Iteration } from "../../solver/types.js";
import { logAxis } from "../axis.js";
import { type SolutionView, trustLimit } from "./view.js";

/** The paper's relative cost F(t), with the trust horizon marked. */
export function costChart(view: SolutionView, width = 360): TopLevelSpec {
  const horizon = view.t[view.t.length - 1];
  const scale = { domain: [0, horizon] };
  const x = { field: "t", type: "quantitative", title: "Time t", scale } as const;
  const limit = trustLimit(view);
  const marker = { data: { values: limit === undefined ? [] : [{ t: limit }] }, encoding: { x } };
  return {
    width,
    layer: [
      {
        data: { values: view.relativeCost.map((cost, step) => ({ t: view.t[step + 1], cost })) },
        mark: { type: "line", point: view.t.length <= 41 },
        encoding: {
          x,
          y: { field: "cost", type: "quantitative", title: "Relative cost F(t)", ...logAxis(view.relativeCost) },
        },
      },
      { ...marker, mark: { type: "rule", style: "annotation", strokeDash: [4, 3] } },
      { ...marker, mark: { type: "text", style: "annotation", text: "trust horizon", y: -8 } },
    ],
  };
}

/** The estimated errors of u and m against time. */
export function errorChart({ t, estimatedError }: GeneralSolution): TopLevelSpec {
  const values = Object.entries(estimatedError).flatMap(([field, errors]: [string, number[]]) =>
    errors.map((error, level) => ({ t: t[level], error, field })),
  );
  return {
    width: 360,
    data: { values },
    mark: "line",
    encoding: {
      x: { field: "t", type: "quantitative", title: "Time t" },
      y: { field: "error", type: "quantitative", title: "Estimated error", axis: { format: "~%" } },
      color: { field: "field", type: "nominal", title: null, sort: ["u", "m"], legend: { orient: "top" } },
    },
  };
}

const MEASURES = { J: "Functional J", optimality: "First-order optimality" } as const;
const MOST_POINTS = 500;

/** J or the paper's first-order optimality against the iteration. */
export function convergenceChart(
  history: Iteration[],
  measure: keyof typeof MEASURES = "J",
  width = 360,
): TopLevelSpec {
  const stride = Math.ceil(history.length / MOST_POINTS);
  const values = history.filter((_, i) => i % stride === 0 || i === history.length - 1);
  return {
    width,
    data: { values },
    mark: { type: "line", point: values.length <= 41 },
    encoding: {
      x: { field: "iteration", type: "quantitative", title: "Iteration", axis: { tickMinStep: 1, format: "d" } },
      y: {
        field: measure,
        type: "quantitative",
        title: MEASURES[measure],
        ...logAxis(values.map((step) => step[measure])),
      },
    },
  };
}
