import type { VNode } from "preact";
import { METHODS } from "../../problem/spec.js";
import { GRADIENTS, METRICS, OPTIMIZERS } from "../../solver/names.js";
import { BackendSelect } from "../ui/backend-select.js";
import { Card } from "../ui/card.js";
import { plainChoices, Select } from "../ui/controls.js";
import type { LabSettings, SettingsProps } from "./settings.js";

export function SolverForm({ settings, change }: SettingsProps): VNode {
  const select = <Key extends keyof LabSettings>(
    label: string,
    key: Key,
    values: readonly LabSettings[Key][],
  ): VNode => (
    <Select
      label={label}
      choices={plainChoices(values)}
      value={settings[key]}
      onChange={(value) => change({ [key]: value })}
    />
  );
  return (
    <Card title="Solver" class="later">
      <div class="pair">
        {settings.file === undefined && select("Method", "method", METHODS)}
        <BackendSelect value={settings.backend} onChange={(backend) => change({ backend })} />
        {select("Optimizer", "optimizer", OPTIMIZERS)}
        {select("Metric", "metric", METRICS)}
        {select("Gradient", "gradient", GRADIENTS)}
      </div>
    </Card>
  );
}
