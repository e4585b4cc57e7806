import type { VNode } from "preact";
import type { Scenario } from "../../forecast/scenarios/schema.js";
import { percent, signed } from "../../report/forecast/view.js";
import type { Job } from "../jobs/use-job.js";
import { Checkbox, type Choice, Select, Slider } from "../ui/controls.js";
import { downloadJson } from "../ui/download.js";
import { JobStatus } from "../ui/job-status.js";
import { type Choices, type Draft, NO_CHANGE, within } from "./scenario-draft.js";

interface ScenarioFormProps {
  draft: Draft;
  onChange(draft: Draft): void;
  choices: Choices;
  scenario?: Scenario;
  job: Job<"forecast">;
}

function numbered(texts: string[]): Choice<number>[] {
  return texts.map((text, value) => ({ value, text }));
}

export function ScenarioForm({ draft: given, onChange, choices, scenario, job }: ScenarioFormProps): VNode {
  const draft = within(given, choices);
  const bound = <Key extends keyof Draft>(
    key: Key,
  ): { value: (typeof draft)[Key]; onChange(value: Draft[Key]): void } => ({
    value: draft[key],
    onChange: (value) => onChange({ ...given, [key]: value }),
  });
  const [dates, levels] = [numbered(choices.dates), numbered(choices.levels)];
  const ends = [{ value: undefined, text: "for ever" }, ...dates.slice(draft.pushFrom)];
  return (
    <details>
      <summary>What if…</summary>
      <div class="changes">
        <div>
          <Slider
            label="Push the mean by"
            min={-0.5}
            max={0.5}
            step={0.01}
            text={signed(draft.push, 2)}
            {...bound("push")}
          />
          <div class="pair">
            <Select label="Push from" choices={dates} {...bound("pushFrom")} />
            <Select label="Push until" choices={ends} {...bound("pushUntil")} />
          </div>
          <Checkbox label="Announced in advance" {...bound("announced")} />
        </div>
        <div>
          <Slider
            label="Share that a shock moves"
            min={0}
            max={1}
            step={0.05}
            text={percent(draft.shock)}
            {...bound("shock")}
          />
          <div class="pair">
            <Select label="From level" choices={levels} {...bound("shockFrom")} />
            <Select label="To level" choices={levels} {...bound("shockTo")} />
          </div>
          <Select label="Date of the shock" choices={dates} {...bound("shockOn")} />
        </div>
        <div>
          <Slider
            label="Conformity"
            min={-0.5}
            max={0.5}
            step={0.01}
            text={signed(draft.conformity, 2)}
            {...bound("conformity")}
          />
          <Slider
            label="Volatility"
            min={0.5}
            max={2}
            step={0.05}
            text={`× ${draft.volatility}`}
            {...bound("volatility")}
          />
          <small>Conformity narrows the spread by that fraction; below 0 it polarises.</small>
        </div>
      </div>
      {scenario && (
        <>
          <JobStatus
            job={job}
            running="Solving the changed game…"
            done="The scenario is drawn beside the plain forecast."
            progress={job.progress}
          />
          <div class="actions">
            <button type="button" onClick={() => downloadJson("scenario", scenario)}>
              Scenario (JSON)
            </button>
            <button type="button" onClick={() => onChange(NO_CHANGE)}>
              Clear the scenario
            </button>
          </div>
        </>
      )}
    </details>
  );
}
