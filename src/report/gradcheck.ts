import type { TopLevelSpec } from "vega-lite";
import type { Gradcheck } from "../experiments/gradcheck.js";
import type { Term } from "../functional/objective.js";
import { type Cell, toCsv } from "./csv.js";
import { lineChart } from "./lines.js";
import { toSvg } from "./svg.js";
import { formatNumber, textTable } from "./text.js";

/** Each way to the gradient, with its relative difference from the analytic one. */
function comparisons({
  backends,
  finiteDifferences,
}: Gradcheck): (Omit<Gradcheck["finiteDifferences"], "directions" | "vsAutodiff"> & { name: string })[] {
  return [
    ...Object.entries(backends).map(([backend, check]) => ({
      ...check,
      name: `autodiff on ${backend}`,
      vsAnalytic: check.autodiffVsAnalytic,
    })),
    { ...finiteDifferences, name: "finite differences" },
  ];
}

function table(check: Gradcheck): [header: string[], rows: Cell[][]] {
  const names = Object.keys(check.finiteDifferences.terms) as Term[];
  const rows = comparisons(check).map(({ name, vsAnalytic, terms, tolerance, seconds, passed }) => [
    name,
    vsAnalytic,
    ...names.map((term) => terms[term]),
    tolerance,
    seconds,
    passed ? "passed" : "FAILED",
  ]);
  return [["gradient", "J", ...names, "tolerance", "seconds", "result"], rows];
}

export function failedChecks(check: Gradcheck): string[] {
  const checks = [...comparisons(check), { name: "the Taylor test", passed: check.taylor.passed }];
  return checks.filter(({ passed }) => !passed).map(({ name }) => name);
}

export function gradcheckSummary(check: Gradcheck): string {
  const { method, unknowns, seed, analytic, finiteDifferences, taylor } = check;
  return [
    `Relative difference from the analytic gradient (${method} method, ${unknowns} unknowns, seed ${seed})`,
    "",
    textTable(...table(check)),
    "",
    `The analytic gradient ${analytic.seconds > 0 ? `takes ${formatNumber(analytic.seconds)} s` : "does not apply"}. Finite differences are timed for one of their ${finiteDifferences.directions} directions.`,
    ...(analytic.lacks.length > 0
      ? [
          `It lacks ${new Intl.ListFormat("en").format(analytic.lacks)}: autodiff on float64 supplies that part, and finite differences check it.`,
        ]
      : []),
    `The Taylor remainder falls with order ${taylor.order.toFixed(2)}, where 2 is right: ${taylor.passed ? "passed" : "FAILED"}.`,
  ].join("\n");
}

function taylorChart({ taylor: { steps, remainders } }: Gradcheck): TopLevelSpec {
  const last = steps.length - 1;
  const points = steps.flatMap((step, i) => [
    { x: step, y: remainders[i], series: "measured" },
    { x: step, y: remainders[last] * (step / steps[last]) ** 2, series: "order 2" },
  ]);
  return lineChart(points, {
    title: "Taylor test",
    x: "Step s",
    y: "Remainder of the linear expansion of J",
    guides: ["order 2"],
  });
}

export async function gradcheckFiles(check: Gradcheck): Promise<Record<string, string>> {
  return {
    "gradcheck.json": `${JSON.stringify(check, null, 2)}\n`,
    "gradcheck.csv": toCsv(...table(check)),
    "taylor.svg": await toSvg(taylorChart(check)),
  };
}
