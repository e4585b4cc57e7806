import type { VNode } from "preact";
import { useMemo } from "preact/hooks";
import type { Reading } from "../../data/read-series.js";
import type { Series } from "../../data/series.js";
import type { Forecast } from "../../forecast/types.js";
import { forecastFigures } from "../../report/forecast/figures.js";
import { forecastHeading, trustSentence } from "../../report/forecast/summary.js";
import { meanTables, shareTables } from "../../report/forecast/tables.js";
import type { Job } from "../jobs/use-job.js";
import { Card } from "../ui/card.js";
import { Chart } from "../ui/chart.js";
import { useWidth } from "../ui/hooks.js";
import { JobStatus } from "../ui/job-status.js";
import { Notice } from "../ui/notice.js";
import { Table } from "../ui/table.js";
import { Downloads } from "./downloads.js";
import { OptionText } from "./option-text.js";
import { Skill } from "./skill.js";

interface ResultsProps {
  reading: Reading;
  forecast: Job<"forecast">;
  backtest: Job<"backtest">;
}

function Figures({ series, forecast }: { series: Series; forecast: Forecast }): VNode {
  const [ref, width] = useWidth();
  const figures = useMemo(() => forecastFigures(series, forecast, width), [series, forecast, width]);
  return (
    <div ref={ref} class="charts">
      {figures.map(({ name, title, spec }) => (
        <Chart key={name} title={title} spec={spec} />
      ))}
    </div>
  );
}

export function Results({ reading, forecast: job, backtest }: ResultsProps): VNode {
  // While a new horizon is worked out, the last forecast of the same reading keeps the page from jumping.
  const kept = job.status === "running" && job.last?.input.reading === reading ? job.last.output : undefined;
  const { forecast, ranOn } = job.output ?? kept ?? {};
  const failure = forecast && forecast.status !== "converged" ? [forecast.message] : [];
  const warnings = new Set([...failure, ...reading.warnings, ...(forecast?.warnings ?? [])]);
  const downloads = job.output && <Downloads reading={reading} forecast={job.output.forecast} backtest={backtest} />;
  return (
    <>
      <Card title={forecast ? forecastHeading(forecast) : "Forecast"} actions={downloads}>
        <JobStatus
          job={job}
          running="Fitting the model…"
          done={forecast && trustSentence(forecast)}
          progress={job.progress}
        />
        {[...warnings].map((warning) => (
          <Notice kind="warning">
            <OptionText text={warning} />
          </Notice>
        ))}
        {forecast && <Figures series={reading.series} forecast={forecast} />}
        {forecast && [...meanTables(forecast), ...shareTables(forecast)].map((table) => <Table {...table} />)}
      </Card>
      {job.output && <Skill job={backtest} />}
      {forecast && (
        <Card title="The fitted model">
          <ul class="notes">
            {forecast.description.map((line) => (
              <li>{line}</li>
            ))}
          </ul>
          <small>Ran on {ranOn}.</small>
        </Card>
      )}
    </>
  );
}
