import type { VNode } from "preact";
import { useMemo, useState } from "preact/hooks";
import type { Forecast } from "../../forecast/types.js";
import { type AnyForecast, partsOf } from "../../report/forecast/groups.js";
import { type Job, useJob } from "../jobs/use-job.js";
import { choicesOf, NO_CHANGE, scenarioOf } from "./scenario-draft.js";
import { ScenarioForm } from "./scenario-form.js";

/** A scenario's controls, and the forecast with it. It is a job of its own, so a refusal leaves the plain forecast standing. */
export function useScenario({ last, output }: Job<"forecast">): { form?: VNode; forecast?: AnyForecast } {
  const [draft, setDraft] = useState(NO_CHANGE);
  const choices = useMemo(
    () => (last && !last.input.options.game ? choicesOf(partsOf<Forecast>(last.output.forecast)[0]) : undefined),
    [last],
  );
  const scenario = useMemo(() => choices && scenarioOf(draft, choices), [draft, choices]);
  const plain = output && last?.input;
  const request = useMemo(() => plain && scenario && { ...plain, scenarios: [scenario] }, [plain, scenario]);
  const job = useJob("forecast", request);
  // While a slider moves, the last scenario on the same forecast stays drawn.
  const isKept =
    job.status === "running" &&
    job.last?.input.options === plain?.options &&
    job.last?.input.reading === plain?.reading;
  return {
    form: choices && <ScenarioForm draft={draft} onChange={setDraft} choices={choices} scenario={scenario} job={job} />,
    forecast: (job.output ?? (isKept ? job.last?.output : undefined))?.forecast,
  };
}
