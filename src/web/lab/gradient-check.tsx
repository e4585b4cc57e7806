import type { VNode } from "preact";
import { useState } from "preact/hooks";
import type { Gradcheck } from "../../experiments/gradcheck.js";
import type { DisplayTable } from "../../report/forecast/tables.js";
import { formatNumber } from "../../report/text.js";
import { useJob } from "../jobs/use-job.js";
import { Card } from "../ui/card.js";
import { JobStatus } from "../ui/job-status.js";
import { Table } from "../ui/table.js";
import type { LabSettings } from "./settings.js";

function differences({ backends }: Gradcheck): DisplayTable {
  const checks = Object.entries(backends);
  return {
    caption: "Relative difference between the gradients, of J and of each term",
    header: ["backend", "J", ...Object.keys(checks[0][1].terms), "tolerance"],
    rows: checks.map(([backend, { autodiffVsAnalytic, terms, tolerance }]) => [
      backend,
      ...[autodiffVsAnalytic, ...Object.values(terms), tolerance].map((value) => formatNumber(value, 2)),
    ]),
  };
}

function verdict({ passed, taylor }: Gradcheck): string {
  const order = `The Taylor remainder falls with order ${taylor.order.toFixed(2)}, where 2 is right.`;
  return `The gradients ${passed ? "agree" : "disagree"}. ${order}`;
}

export function GradientCheck({ settings }: { settings: LabSettings }): VNode {
  // A check belongs to the settings it was asked for, and goes when they change.
  const [asked, setAsked] = useState<LabSettings>();
  const job = useJob("gradcheck", asked === settings ? asked : undefined);
  const check = job.output;
  const action = (
    <button type="button" onClick={() => (asked === settings ? job.retry() : setAsked(settings))}>
      Check gradients
    </button>
  );
  return (
    <Card title="Autodiff against analytic" class="later" actions={action}>
      {job.status === "idle" ? (
        <small>
          Compares the gradient of J by automatic differentiation on {settings.backend} with the one derived by hand, at
          a point away from the minimiser.
        </small>
      ) : (
        <JobStatus job={job} running="Checking…" done={check && verdict(check)} />
      )}
      {check && <Table {...differences(check)} />}
    </Card>
  );
}
