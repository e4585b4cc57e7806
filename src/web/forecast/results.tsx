import type { VNode } from "preact";
import type { Reading } from "../../data/read-series.js";
import { failuresOf } from "../../report/forecast/groups.js";
import { forecastHeading, modelLines, scenarioLines, trustSentence } from "../../report/forecast/summary.js";
import type { Job } from "../jobs/use-job.js";
import { Card } from "../ui/card.js";
import { JobStatus } from "../ui/job-status.js";
import { Notes } from "../ui/notes.js";
import { Notice } from "../ui/notice.js";
import { Downloads } from "./downloads.js";
import { Figures, GroupCard } from "./figures.js";
import { OptionText } from "./option-text.js";
import { Skill } from "./skill.js";
import { useScenario } from "./use-scenario.js";

interface ResultsProps {
  reading: Reading;
  forecast: Job<"forecast">;
  backtest: Job<"backtest">;
}

export function Results({ reading, forecast: job, backtest }: ResultsProps): VNode {
  // While a new horizon is worked out, the last forecast of the same reading keeps the page from jumping.
  const kept = job.status === "running" && job.last?.input.reading === reading ? job.last.output : undefined;
  const { forecast: plain, ranOn } = job.output ?? kept ?? {};
  const whatIf = useScenario(job);
  const forecast = whatIf.forecast ?? plain;
  const failure = forecast ? failuresOf(forecast) : [];
  const warnings = new Set([...failure, ...reading.warnings, ...(forecast?.warnings ?? [])]);
  const downloads = job.output && forecast && <Downloads reading={reading} forecast={forecast} backtest={backtest} />;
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
        {forecast && whatIf.form}
        {forecast && <Notes lines={scenarioLines(forecast)} />}
        {forecast && <Figures reading={reading} forecast={forecast} />}
      </Card>
      {forecast && "groups" in forecast && <GroupCard reading={reading} forecast={forecast} />}
      {job.output && <Skill job={backtest} />}
      {forecast && (
        <Card title="The fitted model">
          <Notes lines={modelLines(forecast)} />
          <small>Ran on {ranOn}.</small>
        </Card>
      )}
    </>
  );
}
