import type { VNode } from "preact";
import { TRUST_LIMITS } from "../../report/solution/view.js";
import { formatNumber } from "../../report/text.js";
import type { Frame } from "../worker/lab.js";

type Fact = [name: string, value: string, remark?: string];

function factsOf({ history, errors, solution }: Frame): Fact[] {
  const { iteration, J, optimality } = history[history.length - 1];
  const facts: Fact[] = [
    ["Functional J", formatNumber(J, 5), `at iteration ${iteration}`],
    ["Optimality", formatNumber(optimality), "of the first gradient"],
  ];
  if (errors) {
    for (const field of ["u", "m"] as const) {
      const baseline = `${formatNumber(errors.held[field])} if held constant`;
      facts.push([`Relative error of ${field}`, formatNumber(errors.predicted[field]), baseline]);
    }
  }
  if (solution) {
    const { time, limitedBy } = solution.trustHorizon;
    facts.push(["Trust horizon", `t = ${Number(time.toPrecision(3))}`, TRUST_LIMITS[limitedBy]]);
  }
  return facts;
}

export function Facts({ frame }: { frame: Frame }): VNode {
  return (
    <>
      <dl class="facts">
        {factsOf(frame).map(([name, value, remark]) => (
          <div>
            <dt>{name}</dt>
            <dd>
              {value} <small>{remark}</small>
            </dd>
          </div>
        ))}
      </dl>
      <small>Ran on {frame.ranOn}.</small>
    </>
  );
}
