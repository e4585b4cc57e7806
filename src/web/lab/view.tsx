import type { VNode } from "preact";
import { useRef } from "preact/hooks";
import { useJob } from "../jobs/use-job.js";
import { Button, FileButton } from "../ui/controls.js";
import { downloadJson } from "../ui/download.js";
import { textOf, useDrop, useOpening } from "../ui/files.js";
import { Fault, Notice } from "../ui/notice.js";
import { SolutionCharts } from "./charts.js";
import { Facts } from "./facts.js";
import { EXAMPLES, FileForm } from "./file-form.js";
import { FileSolution } from "./file-solution.js";
import { GradientCheck } from "./gradient-check.js";
import { ProblemForm } from "./problem-form.js";
import { fileSettings, type LabSettings } from "./settings.js";
import { Sliders } from "./sliders.js";
import { SolutionCard } from "./solution-card.js";
import { SolverForm } from "./solver-form.js";
import { useLinkedSettings } from "./use-link.js";

export function LabView({ isShown }: { isShown: boolean }): VNode {
  const { refusal, settings, change: changeLink } = useLinkedSettings();
  const { file } = settings;
  // Files that were replaced, so that no edit is lost to an example or to another file.
  const replaced = useRef<string[]>([]).current;
  const change = (part: Partial<LabSettings>): void => {
    if ("file" in part && file !== undefined && part.file !== file) replaced.push(file);
    changeLink(part);
  };
  const [open, unopened] = useOpening();
  const take = (files: File[]): Promise<void> =>
    open(files.slice(0, 1), async (each) => change(fileSettings(await textOf(each))));
  useDrop(isShown ? take : undefined);
  const test = useJob("solve", refusal || file !== undefined ? undefined : settings, () => true);
  const own = useJob(
    "solveFile",
    refusal || file === undefined ? undefined : settings,
    (earlier) => earlier.file === file,
  );
  if (refusal) {
    return (
      <div class="welcome">
        <h1>This link cannot be opened</h1>
        <Notice kind="error">The Lab cannot read the link: {refusal}.</Notice>
        <Button class="primary" onClick={() => change({})}>
          Open the Lab without it
        </Button>
      </div>
    );
  }
  const props = { settings, change };
  const opener = (
    <>
      <FileButton onPick={take}>Open a problem</FileButton>
      {unopened && <Fault>{unopened}</Fault>}
    </>
  );
  const frame = test.progress ?? test.shown.output;
  const problem = test.output?.solution?.problem;
  const back = (): void => changeLink({ file: replaced.pop() ?? EXAMPLES[0].value });
  return (
    <div class="columns lab">
      <h1 class="unseen">Lab</h1>
      <div class="side">
        {file === undefined ? (
          <>
            <ProblemForm {...props}>
              {opener}
              <Button disabled={!problem} onClick={() => downloadJson("problem", problem)}>
                Save the problem
              </Button>
              <Button onClick={back}>Other games</Button>
            </ProblemForm>
            <Sliders {...props} chosen={test.shown.output?.solution?.parameters} />
          </>
        ) : (
          <FileForm {...props} file={file} fault={own.failure?.message} onUndo={replaced.length > 0 ? back : undefined}>
            {opener}
          </FileForm>
        )}
        <SolverForm {...props} />
      </div>
      <div class="body">
        {file === undefined ? (
          <SolutionCard job={test} settings={settings}>
            {frame && <SolutionCharts frame={frame} />}
            {frame && <Facts frame={frame} />}
          </SolutionCard>
        ) : (
          <FileSolution job={own} settings={settings} />
        )}
        <GradientCheck settings={settings} />
      </div>
    </div>
  );
}
