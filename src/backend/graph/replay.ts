import type { Plan } from "../float64/kernel.js";
import { runOf } from "../float64/run-plan.js";
import { ancestry, type Node } from "./node.js";

/** Takes the parameters' values. Its results must not be changed, and hold until any program next runs. */
export type Program = (values: readonly Float64Array[]) => Float64Array[];

/** The node whose values this one has, under another shape or label. */
export function underlying(node: Node, leaves: ReadonlySet<Node>): Node {
  return node.plan?.form === "same" && !leaves.has(node) ? underlying(node.inputs[0], leaves) : node;
}

/** A program that calls the kernels one by one. It is quick to make, and is the compiler's reference. */
export function replay(wanted: Node[], parameters: Node[]): Program {
  const leaves = new Set(parameters);
  const results = wanted.map((node) => underlying(node, leaves));
  const nodes = ancestry(results, leaves).filter(({ plan }) => plan && plan.form !== "same");
  const calls = nodes.filter((node) => !leaves.has(node));
  const operands = calls.map(({ inputs }) => inputs.map((input) => underlying(input, leaves)));
  const lastUse = new Map(operands.flatMap((inputs, step) => inputs.map((input) => [input, step] as const)));
  for (const result of results) lastUse.delete(result);
  const arrays = new Map<Node, Float64Array>();
  const spares = new Map<number, Float64Array[]>();
  // The lists that read a parameter get its values at each run.
  const slots: { list: Float64Array[]; index: number; place: number }[] = [];
  const bind = (inputs: Node[]): Float64Array[] => {
    const list = inputs.map((input) => (input.values ?? arrays.get(input)) as Float64Array);
    for (let index = 0; index < list.length; index++)
      if (leaves.has(inputs[index])) slots.push({ list, index, place: parameters.indexOf(inputs[index]) });
    return list;
  };
  const steps = calls.flatMap((node, step) => {
    const fixed = node.uniform !== undefined;
    const out =
      (fixed ? undefined : spares.get(node.size)?.pop()) ?? new Float64Array(node.size).fill(node.uniform ?? 0);
    arrays.set(node, out);
    if (fixed) return [];
    const inputs = bind(operands[step]);
    for (const input of new Set(operands[step])) {
      const array = lastUse.get(input) === step && input.uniform === undefined && arrays.get(input);
      if (array && !spares.get(input.size)?.push(array)) spares.set(input.size, [array]);
    }
    return [{ run: runOf(node.plan as Plan, node.inputs), inputs, out }];
  });
  const outputs = bind(results);
  return (values) => {
    for (const { list, index, place } of slots) list[index] = values[place];
    for (const { run, inputs, out } of steps) run(inputs, out);
    return outputs;
  };
}
