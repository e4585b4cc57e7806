import type { ComponentChildren, VNode } from "preact";
import { headlineOf, summaryOf } from "../../forecast/narrative/summary.js";
import { cautionsOf } from "../../report/forecast/groups.js";
import { forecastHeading, sourceLine } from "../../report/forecast/headings.js";
import { Card } from "../ui/card.js";
import { JobStatus } from "../ui/job-status.js";
import { Notes } from "../ui/notes.js";
import { Notice } from "../ui/notice.js";
import { FieldLink, Message } from "./message.js";
import type { Working } from "./use-results.js";

function LeftOut({ choices, results }: Working): VNode | null {
  const { refusals = [] } = results.shown ?? {};
  if (refusals.length === 0) return null;
  const names = {
    chance: choices.chances,
    event: choices.events.map(({ name }) => name),
    scenario: choices.scenarios.map(({ name }) => name),
  };
  return (
    <Notice kind="warning">
      Left out, until it is put right:
      {refusals.map(({ kind, name }) => (
        <>
          {" "}
          <FieldLink name={`${kind}-${names[kind].indexOf(name)}`} text={`${name} ›`} />
        </>
      ))}
    </Notice>
  );
}

/** What happened and what next, with all that qualifies it. The children are its chart. */
export function Finding({
  actions,
  children,
  ...props
}: Working & Record<"actions" | "children", ComponentChildren>): VNode {
  const { reading, shown, forecast: job, backtest, gameFault } = props.results;
  if (gameFault) {
    return (
      <Card title="Forecast">
        <p>
          There is no forecast until the game is put right. <FieldLink name="game-file" text="Game file ›" />
        </p>
      </Card>
    );
  }
  const forecast = shown?.forecast;
  const sentences = forecast ? summaryOf(forecast, backtest.output, reading?.settings) : [];
  const fault = job.failure && <Message text={job.failure.message} {...props} />;
  return (
    <Card title={forecast ? forecastHeading(forecast) : "Forecast"} actions={actions} class="finding">
      <JobStatus
        job={job}
        running="Fitting the model…"
        done={sourceLine(reading?.settings ?? {})}
        progress={job.progress}
        fault={fault}
      />
      {forecast && <p class="headline">{headlineOf(forecast)}</p>}
      <Notes lines={backtest.status === "running" ? sentences.with(-1, "Checking it against the past…") : sentences} />
      <LeftOut {...props} />
      {(reading && forecast ? cautionsOf(reading, forecast) : (reading?.warnings ?? [])).map((caution) => (
        <Notice kind="warning" key={caution}>
          <Message text={caution} {...props} />
        </Notice>
      ))}
      {children}
    </Card>
  );
}
