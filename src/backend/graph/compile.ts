import { Arena, type Machine } from "../../numerics/simd.js";
import type { Routine } from "../../numerics/wasm.js";
import { runOf } from "../float64/run-plan.js";
import { loopRoutine } from "./fused-loop.js";
import type { Node } from "./node.js";
import type { Program } from "./replay.js";
import { runTable } from "./run-table.js";
import { Schedule, type Stretch } from "./schedule.js";

const ARENA = new Arena();

/** Each array's place in the heap, which it gives up after its last use. */
function allocate({ steps, results }: Schedule): { addresses: Map<Node, number>; size: number } {
  const lastUse = new Map(steps.flatMap(({ reads }, index) => reads.map((node) => [node, index] as const)));
  for (const { source } of results) lastUse.set(source, steps.length);
  const addresses = new Map<Node, number>();
  let live: { node: Node; start: number; end: number }[] = [];
  let size = 0;
  for (const [index, { writes }] of steps.entries()) {
    live = live.filter(({ node }) => (lastUse.get(node) ?? 0) >= index);
    for (const node of writes) {
      // With room for the entry that an odd run writes beyond its end.
      const length = 2 * Math.ceil((node.size + 1) / 2);
      const gap = live.findIndex(({ start }, i) => start - (live[i - 1]?.end ?? 0) >= length);
      const place = gap < 0 ? live.length : gap;
      const start = live[place - 1]?.end ?? 0;
      live.splice(place, 0, { node, start, end: start + length });
      addresses.set(node, start);
      size = Math.max(size, start + length);
    }
  }
  return { addresses, size };
}

/**
 * A program in WebAssembly with SIMD, which gives the numbers of `replay` in a few passes over memory. If it `fusesTotals`
 * it needs fewer still, but rounds sums otherwise.
 */
export function compile(results: Node[], parameters: Node[], fusesTotals: boolean = true): Program {
  const schedule = new Schedule(results, parameters, fusesTotals);
  const { addresses, size } = allocate(schedule);
  const addressOf = (node: Node): number => addresses.get(node) as number;
  const viewOf = ({ source, offset, size }: Stretch): ((heap: Float64Array) => Float64Array) => {
    const start = addressOf(source) + offset;
    return (heap) => heap.subarray(start, start + size);
  };
  const routines: Routine[] = [];
  let longestTable = 0;
  const steps = schedule.steps.map((step): ((machine: Machine, values: readonly Float64Array[]) => void) => {
    if ("loop" in step) {
      const table = runTable(step.loop.shape, step.loop.operands, (piece) => addressOf(schedule.sourceOf(piece)));
      const index = routines.push(loopRoutine(step.loop, addressOf)) - 1;
      longestTable = Math.max(longestTable, table.length);
      return ({ integers, routines: compiled }) => {
        integers.set(table, 2 * size);
        compiled[index](8 * size, 8 * size + table.byteLength);
      };
    }
    const { node } = step;
    const [place, address] = [parameters.indexOf(node), addressOf(node)];
    if (place >= 0 || !node.plan) return ({ heap }, values) => heap.set(node.values ?? values[place], address);
    const [run, inputs] = [runOf(node.plan, node.inputs), step.inputs.map(viewOf)];
    return ({ heap }) =>
      run(
        inputs.map((input) => input(heap)),
        heap.subarray(address, address + node.size),
      );
  });
  const outputs = schedule.results.map(viewOf);
  const machineFor = ARENA.link(routines);
  return (values) => {
    const machine = machineFor(size + longestTable);
    for (const step of steps) step(machine, values);
    return outputs.map((output) => output(machine.heap));
  };
}
