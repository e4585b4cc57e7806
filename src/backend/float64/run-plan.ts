import { product } from "../../numerics/vectors.js";
import type { Operation, Outline, Plan, Run } from "./kernel.js";
import { broadcastView, copier, type Runs, runsOver, view } from "./runs.js";

const ONE_RUN = Int32Array.of(0);

function broadcastRuns(inputs: Outline[], shape: number[]): Runs {
  const length = product(shape);
  const sizes = inputs.map((each) => product(each.shape));
  // Most operands are whole arrays or scalars, and planning those must cost little.
  if (sizes.every((size) => size === length || size === 1))
    return { length, starts: sizes.map(() => ONE_RUN), steps: sizes.map((size) => (size === 1 ? 0 : 1)) };
  return runsOver(
    shape,
    inputs.map((each) => broadcastView(each.shape, shape.length)),
  );
}

function mapping({ apply, loop }: Operation, { length, starts, steps }: Runs): Run {
  const [second, third] = [Math.min(1, starts.length - 1), starts.length - 1];
  const [startsA, startsB, startsC] = [starts[0], starts[second], starts[third]];
  const [stepA, stepB, stepC] = [steps[0], steps[second], steps[third]];
  if (loop) {
    return (inputs, out) => {
      for (let run = 0, from = 0; run < startsA.length; run++, from += length)
        loop(out, from, from + length, inputs[0], startsA[run], stepA, inputs[second], startsB[run], stepB);
    };
  }
  return (inputs, out) => {
    const [a, b, c] = [inputs[0], inputs[second], inputs[third]];
    for (let run = 0, i = 0; run < startsA.length; run++) {
      for (let k = 0, p = startsA[run], q = startsB[run], r = startsC[run]; k < length; k++)
        out[i++] = apply(a[p + k * stepA], b[q + k * stepB], c[r + k * stepC]) as number;
    }
  };
}

/** A plan as plain loops. */
export function runOf(plan: Plan, inputs: Outline[]): Run {
  if (plan.form === "call") return plan.run;
  if (plan.form === "same") return ([x], out) => out.set(x);
  if (plan.form === "map") return mapping(plan.operation, broadcastRuns(inputs, plan.shape));
  const { frame, parts, fill } = plan;
  const copies = parts.map((part) =>
    copier(
      part.shape,
      { ...broadcastView(part.frame, frame.length), offset: view(part.frame, part.from).offset },
      view(frame, part.to),
    ),
  );
  return (values, out) => {
    if (fill !== undefined) out.fill(fill);
    for (let i = 0; i < copies.length; i++) copies[i](values[parts[i].input], out);
  };
}
