import type { VNode } from "preact";
import { useJob } from "../jobs/use-job.js";
import { Notice } from "../ui/notice.js";
import { GradientCheck } from "./gradient-check.js";
import { ProblemForm } from "./problem-form.js";
import { Sliders } from "./sliders.js";
import { SolutionCard } from "./solution-card.js";
import { SolverForm } from "./solver-form.js";
import { useLinkedSettings } from "./use-link.js";

export function LabView(): VNode {
  const { refusal, ...props } = useLinkedSettings();
  const job = useJob("solve", refusal ? undefined : props.settings, () => true);
  if (refusal) {
    return (
      <div class="welcome">
        <h1>This link cannot be opened</h1>
        <Notice kind="error">The Lab cannot read the link: {refusal}.</Notice>
        <button type="button" class="primary" onClick={() => props.change({})}>
          Open the Lab without it
        </button>
      </div>
    );
  }
  return (
    <div class="columns lab">
      <h1 class="unseen">Lab</h1>
      <div class="side">
        <ProblemForm {...props} />
        <Sliders {...props} chosenAlpha={job.shown.output?.solution?.parameters.alpha} />
        <SolverForm {...props} />
      </div>
      <div class="body">
        <SolutionCard job={job} settings={props.settings} />
        <GradientCheck settings={props.settings} />
      </div>
    </div>
  );
}
