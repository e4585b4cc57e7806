import type { ComponentChildren, VNode } from "preact";
import { useMemo, useState } from "preact/hooks";
import { withoutFlags } from "../../data/flags.js";
import { modelLines, trustSentence } from "../../report/forecast/headings.js";
import { sectionsOf, type TopicName } from "../../report/forecast/sections.js";
import { type Analysis, analysisStem } from "../analysis/analysis.js";
import { Card } from "../ui/card.js";
import { Button, Checkbox } from "../ui/controls.js";
import { Notes } from "../ui/notes.js";
import { ChanceForm } from "./chance-form.js";
import { Downloads } from "./downloads.js";
import { EventForm } from "./event-form.js";
import { Finding } from "./finding.js";
import { GroupCard } from "./group-card.js";
import { ReadingStatus } from "./reading-card.js";
import { ScenarioList } from "./scenario-list.js";
import { SectionView } from "./section-view.js";
import { Skill } from "./skill.js";
import type { Reporting } from "./use-report.js";
import type { Working } from "./use-results.js";

/** A topic's form stands with its results, and stays when there are none. */
export function Results({ analysis, report, ...props }: Working & { analysis: Analysis; report: Reporting }): VNode {
  const { reading, shown, backtest, forecast: job } = props.results;
  const forecast = shown?.forecast;
  const [wholeHistory, setWholeHistory] = useState(false);
  const sections = useMemo(() => (reading && forecast ? sectionsOf(reading, forecast) : []), [reading, forecast]);
  const view = (name: TopicName): VNode | undefined => {
    const section = sections.find((each) => each.name === name);
    return section && <SectionView section={section} wholeHistory={wholeHistory} />;
  };
  const topic = (name: TopicName, asking?: { title: string; form: ComponentChildren }): VNode | undefined => {
    const title = asking?.title ?? sections.find((each) => each.name === name)?.title;
    if (title === undefined) return undefined;
    return (
      <Card title={title}>
        {asking?.form}
        {view(name)}
      </Card>
    );
  };
  const isCurrent = reading && forecast && job.output;
  const order = (): void => {
    if (isCurrent && !report.activity)
      report.order(analysisStem(analysis), { reading, forecast, title: props.choices.title });
  };
  const download = (
    <Button class="primary" disabled={!isCurrent} onClick={order}>
      Download report
    </Button>
  );
  return (
    <div class="body" aria-busy={job.status === "running"}>
      {reading ? (
        <Finding {...props} actions={download}>
          {view("outlook")}
          {forecast && <Checkbox label="Show the whole history" value={wholeHistory} onChange={setWholeHistory} />}
        </Finding>
      ) : (
        <ReadingStatus {...props} />
      )}
      {reading && topic("events", { title: "Events", form: <EventForm {...props} /> })}
      {topic("drivers")}
      {reading && topic("chances", { title: "Chances", form: <ChanceForm {...props} /> })}
      {topic("groups")}
      {reading && forecast && "groups" in forecast && (
        <GroupCard {...{ reading, forecast, wholeHistory }} backtest={backtest.output} />
      )}
      {topic("pollsters")}
      {reading && topic("scenarios", { title: "What if", form: <ScenarioList {...props} /> })}
      {topic("answers")}
      {topic("game")}
      {forecast && <Skill job={backtest} />}
      {reading && shown && (
        <Downloads {...{ analysis, reading, shown }} isStale={!isCurrent} backtest={backtest.output} />
      )}
      {shown && (
        <Card title="Method" class="later">
          <Notes lines={[...modelLines(shown.forecast), trustSentence(shown.forecast)].map(withoutFlags)} />
          <small>Ran on {shown.ranOn}.</small>
        </Card>
      )}
    </div>
  );
}
