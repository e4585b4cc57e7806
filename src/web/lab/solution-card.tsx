import type { VNode } from "preact";
import { counted } from "../../data/wording.js";
import { formatNumber } from "../../report/text.js";
import type { Job } from "../jobs/use-job.js";
import { Card } from "../ui/card.js";
import { CopyButton } from "../ui/copy-button.js";
import { downloadJson } from "../ui/download.js";
import { JobStatus } from "../ui/job-status.js";
import { Notice } from "../ui/notice.js";
import { SolutionCharts } from "./charts.js";
import { Facts } from "./facts.js";
import { toLink } from "./link.js";
import type { LabSettings } from "./settings.js";

export function SolutionCard({ job, settings }: { job: Job<"solve">; settings: LabSettings }): VNode {
  const frame = job.progress ?? job.shown.output;
  const solution = job.output?.solution;
  const ending = solution?.status === "converged" ? "Converged" : "Not converged";
  const effort = solution && `${counted(solution.iterations, "iteration")}, in ${formatNumber(solution.seconds, 2)} s`;
  const actions = (
    <>
      <CopyButton what="link" text={new URL(toLink(settings), location.href).href} />
      <button type="button" disabled={!solution} onClick={() => downloadJson("result", solution)}>
        Download result
      </button>
    </>
  );
  return (
    <Card title="Solution" actions={actions}>
      <JobStatus job={job} running="Solving…" done={`${ending} after ${effort}.`} />
      {frame && <SolutionCharts frame={frame} />}
      {solution && solution.status !== "converged" && <Notice kind="warning">{solution.message}</Notice>}
      {solution?.status === "converged" && <small>{solution.message}</small>}
      {solution?.warnings.map((warning) => (
        <Notice kind="warning">{warning}</Notice>
      ))}
      {frame && <Facts frame={frame} />}
    </Card>
  );
}
