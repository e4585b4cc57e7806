import type { VNode } from "preact";
import { InputError } from "../../common/errors.js";
import { parseJson } from "../../common/json.js";
import { MAX_SCENARIOS } from "../../forecast/limits.js";
import { parseScenario, type Scenario } from "../../forecast/scenarios/schema.js";
import { freeName } from "../analysis/analysis.js";
import { Button, FileButton } from "../ui/controls.js";
import { textOf, useOpening } from "../ui/files.js";
import { Fault, Notice } from "../ui/notice.js";
import { ScenarioForm } from "./scenario-form.js";
import type { Working } from "./use-results.js";

export function ScenarioList(props: Working): VNode {
  const { choices, change } = props;
  const { scenarios, game } = choices;
  const [open, refusal] = useOpening();
  const added = (all: Scenario[], scenario: Scenario): Scenario[] => {
    if (all.length >= MAX_SCENARIOS) throw new InputError(`an analysis holds at most ${MAX_SCENARIOS} scenarios.`);
    const taken = all.map(({ name }) => name);
    return [...all, { version: 1, ...scenario, name: freeName(scenario.name, taken) }];
  };
  const load = async (files: File[]): Promise<void> => {
    let all = scenarios;
    await open(files, async (file) => {
      all = added(all, parseScenario(parseJson(await textOf(file))));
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
            onClick={() => change({ scenarios: added(scenarios, { name: "Scenario 1" }) })}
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
