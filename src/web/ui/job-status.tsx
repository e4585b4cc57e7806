import type { ComponentChildren, VNode } from "preact";
import type { Job } from "../jobs/use-job.js";
import type { TaskName } from "../worker/protocol.js";
import { Notice } from "./notice.js";

export type JobControl = Pick<Job<TaskName>, "status" | "failure" | "cancel" | "retry">;

interface JobStatusProps {
  job: JobControl;
  /** What to say while it runs, and once it is done. */
  running: string;
  done?: string;
  progress?: { done: number; total?: number };
  /** In place of the failure's own message. */
  fault?: ComponentChildren;
}

/** One line on a job. Its one button cancels or runs again, so the keyboard's focus outlasts each change. */
export function JobStatus({ job, running, done = "", progress, fault }: JobStatusProps): VNode {
  const { status, failure, cancel, retry } = job;
  const busy = status === "running";
  return (
    <>
      <div class="job" data-status={status}>
        <span role="status">{{ idle: "", running, done, cancelled: "Cancelled.", failed: "Failed." }[status]}</span>
        {busy && <progress aria-label={running} {...(progress?.total && { value: progress.done / progress.total })} />}
        <button type="button" class="small" onClick={busy ? cancel : retry}>
          {busy ? "Cancel" : "Run again"}
        </button>
      </div>
      {status === "failed" && <Notice kind="error">{fault ?? failure?.message}</Notice>}
    </>
  );
}
