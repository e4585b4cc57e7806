import type { VNode } from "preact";
import { useEffect, useMemo, useState } from "preact/hooks";
import type { Reading } from "../../data/read-series.js";
import { csvFilesOf } from "../../report/forecast/csv.js";
import type { AnyForecast } from "../../report/forecast/groups.js";
import { type Job, useJob } from "../jobs/use-job.js";
import { download } from "../ui/download.js";
import { Notice } from "../ui/notice.js";

interface DownloadsProps {
  reading: Reading;
  forecast: AnyForecast;
  backtest: Job<"backtest">;
}

export function Downloads({ reading, forecast, backtest }: DownloadsProps): VNode {
  const stem = reading.settings.name?.replace(/\.\w+$/, "");
  const [wanted, setWanted] = useState(false);
  // The report shows the skill, so it waits until the backtest ends, fails or is cancelled.
  const ready = wanted && backtest.status !== "running";
  const content = useMemo(
    () => (ready ? { reading, forecast, backtest: backtest.output } : undefined),
    [ready, reading, forecast, backtest.output],
  );
  const { status, output, failure } = useJob("report", content);
  useEffect(() => {
    if (output) download(`${stem}-report`, "html", output);
    if (output || status === "failed") setWanted(false);
  }, [status]);
  const waiting = ready ? "Writing the report…" : "Waiting for the backtest…";
  return (
    <>
      {csvFilesOf(forecast).map(({ name, title, write }) => (
        <button key={name} type="button" onClick={() => download(`${stem}-${name}`, "csv", write(forecast))}>
          {title} (CSV)
        </button>
      ))}
      <button type="button" class="primary" aria-live="polite" onClick={() => setWanted(true)}>
        {wanted ? waiting : "Download report"}
      </button>
      {failure && <Notice kind="error">{failure.message}</Notice>}
    </>
  );
}
