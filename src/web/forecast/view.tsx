import type { VNode } from "preact";
import { InputError } from "../../common/errors.js";
import { type Choices, dataName, nameOf, newAnalysis } from "../analysis/analysis.js";
import { analysisFromFile, isAnalysisFile } from "../analysis/file.js";
import { isScenarioFile, scenarioIn, withScenario } from "../analysis/scenarios.js";
import { useShelf } from "../analysis/use-shelf.js";
import { Card } from "../ui/card.js";
import { FileButton } from "../ui/controls.js";
import { copiesOf, useDrop, useOpening } from "../ui/files.js";
import { JobStatus } from "../ui/job-status.js";
import { Fault, Notice } from "../ui/notice.js";
import { ModelForm, QuestionForm } from "./model-form.js";
import { ReadingCard } from "./reading-card.js";
import { Results } from "./results.js";
import { Toolbar } from "./toolbar.js";
import { useReport } from "./use-report.js";
import { useResults } from "./use-results.js";
import { Welcome } from "./welcome.js";

export function ForecastView({ isShown }: { isShown: boolean }): VNode | null {
  const shelf = useShelf();
  const analysis = shelf.current;
  const results = useResults(analysis);
  const report = useReport(results);
  const [open, refusal] = useOpening();

  const addScenario = async (file: File): Promise<void> => {
    const scenario = await scenarioIn(file);
    const { choices } = shelf.current ?? {};
    if (!choices) throw new InputError("it is a scenario, so open the data that it is for first.");
    shelf.edit({ choices: { ...choices, scenarios: withScenario(choices.scenarios, scenario) } });
  };
  /** A file never takes the place of work: data start a new analysis, and the open one stays on the shelf. */
  const take = async (files: File[]): Promise<void> => {
    const [areSaved, areScenarios] = await Promise.all(
      [isAnalysisFile, isScenarioFile].map((is) => Promise.all(files.map(is))),
    );
    const data = files.filter((_, index) => !areSaved[index] && !areScenarios[index]);
    if (data.length > 0) shelf.add(newAnalysis(await copiesOf(data)));
    await open(
      files.filter((file) => !data.includes(file)),
      async (file) => (areSaved[files.indexOf(file)] ? shelf.add(await analysisFromFile(file)) : addScenario(file)),
    );
  };
  useDrop(isShown ? take : undefined);
  if (!shelf.isLoaded) return null;

  const change = (part: Partial<Choices>): void => {
    const { current } = shelf;
    // A control that was busy while another analysis was opened must not change that one.
    if (current && current.files === analysis?.files)
      shelf.edit({ choices: { ...current.choices, ...part } }, Object.keys(part).join());
  };
  const props = analysis && { choices: analysis.choices, change, results };
  return (
    <>
      {shelf.notice && <Notice kind="warning">{shelf.notice}</Notice>}
      {refusal && <Fault>{refusal}</Fault>}
      {(report.activity || report.job.failure) && (
        <div class="toast">
          <JobStatus job={report.job} running={report.activity ?? ""} />
        </div>
      )}
      {analysis && props ? (
        <div class="workspace" key={analysis.id}>
          <h1 class="unseen">{nameOf(analysis)}</h1>
          <Toolbar {...{ shelf, analysis, change }} />
          <div class="columns">
            <div class="side">
              <Card title="Data">
                <strong>{dataName(analysis.files)}</strong>
                <div class="actions">
                  <FileButton multiple onPick={async (files) => shelf.edit({ files: await copiesOf(files) })}>
                    Update the data
                  </FileButton>
                  <FileButton multiple onPick={take}>
                    Choose a file
                  </FileButton>
                </div>
                <small>An update keeps all your settings. Any other file starts a new analysis.</small>
              </Card>
              <QuestionForm {...props} />
              <ReadingCard {...props} />
              <ModelForm {...props} />
            </div>
            <Results {...props} analysis={analysis} report={report} />
          </div>
        </div>
      ) : (
        <Welcome shelf={shelf} onPick={take} />
      )}
    </>
  );
}
