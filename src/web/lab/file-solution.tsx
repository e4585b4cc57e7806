import type { VNode } from "preact";
import { useMemo } from "preact/hooks";
import { solutionCharts } from "../../report/solution/charts.js";
import { solutionSummary } from "../../report/solution/summary.js";
import { formatNumber } from "../../report/text.js";
import type { Job } from "../jobs/use-job.js";
import { Chart } from "../ui/chart.js";
import type { LabSettings } from "./settings.js";
import { SolutionCard } from "./solution-card.js";

const TITLES: Record<string, string> = {
  u: "Value function u",
  m: "Density m",
  estimate: "Estimate",
  cost: "Relative cost F(t)",
  error: "Estimated error",
  convergence: "Convergence",
  optimality: "Optimality",
};

/** The solution of any problem, with the charts and figures that the command line gives. */
export function FileSolution({ job, settings }: { job: Job<"solveFile">; settings: LabSettings }): VNode {
  const { solution, ranOn } = job.shown.output ?? {};
  const charts = useMemo(() => Object.entries(solution ? solutionCharts(solution) : {}), [solution]);
  const { progress } = job;
  return (
    <SolutionCard
      job={job}
      settings={settings}
      fault="The problem could not be solved: see the message under its file."
    >
      {progress && (
        <small>
          J is {formatNumber(progress.J, 5)} at iteration {progress.iteration}.
        </small>
      )}
      <div class="charts gallery">
        {charts.map(([name, spec]) => {
          const [kind, ...subject] = name.split("-");
          return <Chart key={name} title={[TITLES[kind] ?? kind, ...subject].join(": ")} spec={spec} />;
        })}
      </div>
      {solution && <pre class="aligned">{solutionSummary(solution)}</pre>}
      {ranOn && <small>Ran on {ranOn}.</small>}
    </SolutionCard>
  );
}
