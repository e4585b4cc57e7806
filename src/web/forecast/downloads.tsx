import type { VNode } from "preact";
import { useEffect, useState } from "preact/hooks";
import type { Reading } from "../../data/read-series.js";
import type { Forecast } from "../../forecast/types.js";
import { forecastCsv, meanCsv } from "../../report/forecast/csv.js";
import { TaskWorker } from "../jobs/task-worker.js";
import type { Job } from "../jobs/use-job.js";
import { download } from "../ui/download.js";
import { Notice } from "../ui/notice.js";

interface DownloadsProps {
  reading: Reading;
  forecast: Forecast;
  backtest: Job<"backtest">;
}

const writer = new TaskWorker("report");

export function Downloads({ reading, forecast, backtest }: DownloadsProps): VNode {
  const stem = reading.settings.name?.replace(/\.\w+$/, "");
  const [wanted, setWanted] = useState(false);
  const [failure, setFailure] = useState<string>();
  // The report shows the skill, so it waits until the backtest ends, fails or is cancelled.
  const ready = wanted && backtest.status !== "running";
  useEffect(() => {
    if (!ready) return;
    void writer.run([reading, forecast, backtest.output]).then((ending) => {
      if ("output" in ending) download(`${stem}-report`, "html", ending.output);
      setFailure("failure" in ending ? ending.failure.message : undefined);
      setWanted(false);
    });
  }, [ready]);
  const waiting = ready ? "Writing the report…" : "Waiting for the backtest…";
  return (
    <>
      <button type="button" onClick={() => download(`${stem}-forecast`, "csv", forecastCsv(forecast))}>
        Shares (CSV)
      </button>
      <button type="button" onClick={() => download(`${stem}-mean`, "csv", meanCsv(forecast))}>
        Mean (CSV)
      </button>
      <button type="button" class="primary" aria-live="polite" onClick={() => setWanted(true)}>
        {wanted ? waiting : "Download report"}
      </button>
      {failure && <Notice kind="error">{failure}</Notice>}
    </>
  );
}
