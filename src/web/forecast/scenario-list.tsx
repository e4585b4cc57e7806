import type { VNode } from "preact";
import { MAX_SCENARIOS } from "../../forecast/limits.js";
import { scenarioIn, withScenario } from "../analysis/scenarios.js";
import { Button, FileButton } from "../ui/controls.js";
import { useOpening } from "../ui/files.js";
import { Fault, Notice } from "../ui/notice.js";
import { ScenarioForm } from "./scenario-form.js";
import type { Working } from "./use-results.js";

export function ScenarioList(props: Working): VNode {
  const { choices, change } = props;
  const { scenarios, game } = choices;
  const [open, refusal] = useOpening();
  const load = async (files: File[]): Promise<void> => {
    let all = scenarios;
    await open(files, async (file) => {
      all = withScenario(all, await scenarioIn(file));
    });
    if (all !== scenarios) change({ scenarios: all });
  };
  return (
    <>
      {game && scenarios.length > 0 && (
        <Notice kind="warning">
          Scenarios need the default model, so these are kept but not drawn.{" "}
          <Button class="small" onClick={() => change({ game: undefined })}>
            Use the default model
          </Button>
        </Notice>
      )}
      {scenarios.map((_, index) => (
        <ScenarioForm {...props} index={index} />
      ))}
      <div class="item">
        <small>Compare a campaign, a shock or a change of mood with the plain forecast.</small>
        <div class="actions">
          <Button
            disabled={scenarios.length >= MAX_SCENARIOS}
            onClick={() => change({ scenarios: withScenario(scenarios, { name: "Scenario 1" }) })}
          >
            Add a scenario
          </Button>
          <FileButton multiple onPick={load}>
            Open scenarios
          </FileButton>
        </div>
      </div>
      {refusal && <Fault>{refusal}</Fault>}
    </>
  );
}
