import { loadBackend } from "../../src/backend/backend.js";
import type { BackendName } from "../../src/backend/names.js";
import type { Gradcheck } from "../../src/experiments/gradcheck.js";
import { paperCase } from "../../src/experiments/paper/case.js";
import { PAPER_TESTS } from "../../src/experiments/paper/tests.js";
import { AnalyticGradient } from "../../src/functional/analytic/gradient.js";
import { Autodiff } from "../../src/functional/autodiff.js";
import { createObjective } from "../../src/functional/objective.js";
import { startingFields } from "../../src/functional/start.js";
import { relativeDistance } from "../../src/numerics/vectors.js";
import type { ProblemSpec } from "../../src/problem/spec.js";
import { lineChart } from "../../src/report/lines.js";
import { toSvgFiles } from "../../src/report/svg.js";
import { HARDWARE, page, type Study, table } from "./study.js";

const CELLS = [20, 40, 100, 200, 400];

/** At smooth fields, unlike the check's rough ones, differences of neighbours cancel and rounding shows. */
async function differenceAtStart(problem: ProblemSpec, backend: BackendName): Promise<number> {
  const objective = createObjective(problem, "paper");
  const fields = startingFields(objective);
  const autodiff = await Autodiff.create(objective, await loadBackend(backend));
  const gradient = await autodiff.gradient(fields).finally(() => autodiff.dispose());
  return relativeDistance(gradient, new AnalyticGradient(objective).at(fields));
}

export const gradients: Study = async (cli) => {
  const rows = [];
  const analyticTimes = [];
  const missing = new Set<string>();
  for (const cells of CELLS) {
    const grid = { space: [cells + 1], time: cells / 2 + 1 };
    const { problem } = paperCase(PAPER_TESTS["1.1"], { grid, noiseLevel: 0 });
    const { unknowns, backends, unavailable, analytic } = cli.json<Gradcheck>(
      ["gradcheck", "-", "--method", "paper"],
      problem,
    );
    analyticTimes.push({ x: unknowns, y: 1000 * analytic.seconds, series: "analytic" });
    for (const backend of Object.keys(unavailable)) missing.add(backend);
    for (const [backend, { autodiffVsAnalytic, seconds }] of Object.entries(backends)) {
      rows.push({
        grid: `${cells + 1} × ${grid.time}`,
        unknowns,
        backend,
        rough: autodiffVsAnalytic,
        smooth: await differenceAtStart(problem, backend as BackendName),
        milliseconds: 1000 * seconds,
        "times analytic": seconds / analytic.seconds,
      });
    }
  }
  const agreement = rows.flatMap(({ unknowns, backend, rough, smooth }) => [
    { x: unknowns, y: rough, series: backend, panel: "At rough fields" },
    { x: unknowns, y: smooth, series: backend, panel: "At smooth fields" },
  ]);
  const cost = [
    ...rows.map((row) => ({ x: row.unknowns, y: row.milliseconds, series: row.backend })),
    ...analyticTimes,
  ];
  return {
    "1-gradients.md": page(
      "# Study 1: gradient agreement and cost",
      "Test 1.1 without noise, under `paper`. The relative 2-norm difference between autodiff and the analytic gradient, " +
        "at the random point of `mfgcast gradcheck` (rough) and at the data held constant (smooth). " +
        "Times are that command's: the least of several warm runs.",
      `Measured on ${HARDWARE}.${missing.size > 0 ? ` Not installed: ${[...missing].join(", ")}.` : ""}`,
      table(rows),
    ),
    ...(await toSvgFiles({
      "1-agreement": lineChart(agreement, {
        title: "Autodiff against the analytic gradient",
        subtitle: "The single-precision backends overlap",
        x: "Unknowns",
        y: "Relative difference",
      }),
      "1-cost": lineChart(cost, {
        title: "Time of one gradient",
        subtitle: "Autodiff on each backend",
        x: "Unknowns",
        y: "Milliseconds",
        guides: ["analytic"],
      }),
    })),
  };
};
