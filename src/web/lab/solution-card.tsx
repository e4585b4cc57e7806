import type { ComponentChildren, VNode } from "preact";
import { counted } from "../../data/wording.js";
import { formatNumber } from "../../report/text.js";
import type { Job } from "../jobs/use-job.js";
import { Card } from "../ui/card.js";
import { Button } from "../ui/controls.js";
import { CopyButton } from "../ui/copy-button.js";
import { downloadJson } from "../ui/download.js";
import { JobStatus } from "../ui/job-status.js";
import { Notice } from "../ui/notice.js";
import { fitsInLink, toLink } from "./link.js";
import type { LabSettings } from "./settings.js";

interface SolutionCardProps {
  job: Job<"solve"> | Job<"solveFile">;
  settings: LabSettings;
  /** In place of a failure's message, where that stands elsewhere. */
  fault?: string;
  children: ComponentChildren;
}

export function SolutionCard({ job, settings, fault, children }: SolutionCardProps): VNode {
  const solution = job.output?.solution;
  const ending = solution?.status === "converged" ? "Converged" : "Not converged";
  const effort = solution && `${counted(solution.iterations, "iteration")}, in ${formatNumber(solution.seconds, 2)} s`;
  const actions = (
    <>
      {fitsInLink(settings) && <CopyButton what="link" text={new URL(toLink(settings), location.href).href} />}
      <Button disabled={!solution} onClick={() => downloadJson("result", solution)}>
        Download result
      </Button>
    </>
  );
  return (
    <Card title="Solution" actions={actions}>
      <JobStatus job={job} running="Solving…" done={`${ending} after ${effort}.`} fault={fault} />
      {solution && solution.status !== "converged" && <Notice kind="warning">{solution.message}</Notice>}
      {children}
      {solution?.status === "converged" && <small>{solution.message}</small>}
      {solution?.warnings.map((warning) => (
        <Notice kind="warning">{warning}</Notice>
      ))}
    </Card>
  );
}
