import { useEffect, useState } from "preact/hooks";
import { useJob } from "../jobs/use-job.js";
import { download } from "../ui/download.js";
import type { JobControl } from "../ui/job-status.js";
import type { ReportRequest } from "../worker/report.js";
import type { Results } from "./use-results.js";

export interface Reporting {
  order(stem: string, content: Omit<ReportRequest, "backtest" | "untested">): void;
  /** What is being done, while a report is on its way. */
  activity?: string;
  job: JobControl;
}

/**
 * A report is of what was on screen when it was ordered, and arrives whatever is changed meanwhile.
 * It waits for the page's backtest, and makes its own if that one is dropped for another.
 */
export function useReport({ backtest, test }: Results): Reporting {
  const [ordered, setOrdered] = useState<{ stem: string; request: ReportRequest; isWaiting: boolean }>();
  useEffect(() => {
    if (!ordered?.isWaiting) return;
    const { untested, ...content } = ordered.request;
    if (untested !== test) setOrdered({ ...ordered, isWaiting: false });
    else if (backtest.status !== "running") {
      setOrdered({ ...ordered, request: { ...content, backtest: backtest.output }, isWaiting: false });
    }
  }, [ordered, test, backtest.status]);
  const job = useJob("report", ordered?.isWaiting ? undefined : ordered?.request);
  useEffect(() => {
    if (!ordered || job.output === undefined) return;
    download(`${ordered.stem}-report`, "html", job.output);
    setOrdered(undefined);
  }, [job.output]);
  const writing = job.status === "running" ? "Writing the report…" : undefined;
  return {
    order: (stem, content) => setOrdered({ stem, request: { ...content, untested: test }, isWaiting: true }),
    activity: ordered?.isWaiting ? "Waiting for the backtest…" : writing,
    job: { ...job, ...(ordered?.isWaiting && { status: "running" }), cancel: () => setOrdered(undefined) },
  };
}
