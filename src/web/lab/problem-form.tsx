import type { ComponentChildren, VNode } from "preact";
import { PAPER_TEST_NAMES, PAPER_TESTS, type PaperTestName } from "../../experiments/paper/tests.js";
import { Card } from "../ui/card.js";
import { Checkbox, plainChoices, Select, TextField } from "../ui/controls.js";
import { type LabSettings, type SettingsProps, testSettings } from "./settings.js";

const OWN = "Your own formulas";
const TESTS = PAPER_TEST_NAMES.map((value) => ({ value, text: PAPER_TESTS[value].title }));
const NODES = plainChoices([11, 21, 41, 81, 161]);
const SEEDS = plainChoices(Array.from({ length: 20 }, (_, index) => index + 1));

/** The test with these formulas. Two tests differ only in their horizon. */
function testOf(settings: LabSettings): PaperTestName | undefined {
  const formulas = ["u", "m0", "kernel", "ideal"] as const;
  const alike = PAPER_TEST_NAMES.filter((name) => formulas.every((key) => testSettings(name)[key] === settings[key]));
  return alike.find((name) => PAPER_TESTS[name].horizon === settings.horizon) ?? alike[0];
}

export function ProblemForm({ settings, change, children }: SettingsProps & { children: ComponentChildren }): VNode {
  const { u, m0, kernel, ideal, terminal, nodes, seed } = settings;
  return (
    <Card title="Problem">
      <Select<PaperTestName | typeof OWN>
        label="Test from the paper"
        choices={TESTS}
        value={testOf(settings) ?? OWN}
        onChange={(name) => name !== OWN && change(testSettings(name))}
      />
      <Checkbox
        label="Give u at t = T, and find the equilibrium"
        value={terminal}
        onChange={(terminal) => change({ terminal })}
      />
      <details>
        <summary>Formulas and grid</summary>
        <div class="formulas">
          <TextField
            label={ideal ? "True u(x, t)" : `u(x, ${terminal ? "T" : 0})`}
            value={u}
            onChange={(u) => change({ u })}
          />
          <TextField label="m(x, 0)" value={m0} onChange={(m0) => change({ m0 })} />
          <TextField label="Kernel K(x, y)" value={kernel} onChange={(kernel) => change({ kernel })} />
        </div>
        <Checkbox label="Ideal case, with a known truth" value={ideal} onChange={(ideal) => change({ ideal })} />
        <small>
          On −1 ≤ x ≤ 1, with ν = 1 and r = −1. In an ideal case, f(x, t) is made to fit the given u; otherwise it is 0.
        </small>
        <div class="pair">
          <Select label="Nodes in x" choices={NODES} value={nodes} onChange={(nodes) => change({ nodes })} />
          <Select label="Seed of the noise" choices={SEEDS} value={seed} onChange={(seed) => change({ seed })} />
        </div>
      </details>
      <div class="actions">{children}</div>
    </Card>
  );
}
