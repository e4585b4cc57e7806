import { hasSimd } from "../../numerics/simd.js";
import { compile } from "./compile.js";
import { ancestry, type Node } from "./node.js";
import { type Program, replay } from "./replay.js";

/** Compiling a node takes about as long as replaying it for this many entries. A call counts as `CALL` of them. */
const [COMPILING, CALL] = [10_000, 100];

/** Replays until that has cost as much as compiling would, and then compiles. */
function adaptive(results: Node[], parameters: Node[]): Program {
  const nodes = ancestry(results, new Set(parameters));
  const entries = CALL + nodes.reduce((total, { size }) => total + size, 0) / nodes.length;
  // Where even a few runs would pay for it, none is replayed.
  let runsLeft = hasSimd() ? Math.floor(COMPILING / entries) : -1;
  if (runsLeft > 0 && runsLeft < 8) runsLeft = 0;
  let current: Program | undefined;
  return (values) => {
    // A program that takes over from a replay must give its very bits, or an answer would depend on earlier calls.
    if (runsLeft-- === 0) current = compile(results, parameters, current === undefined);
    current ??= replay(results, parameters);
    return current(values);
  };
}

/**
 * A program for some results of a graph. What depends on the `steady` parameter alone is computed again only when that
 * is another array.
 */
export function programOf(results: Node[], parameters: Node[], steady?: Node): Program {
  const nodes = ancestry(results);
  if (!steady || !nodes.includes(steady)) return adaptive(results, parameters);
  const varying = new Set(parameters.filter((each) => each !== steady));
  for (const node of nodes) if (node.inputs.some((input) => varying.has(input))) varying.add(node);
  const frontier = new Set([...results, ...[...varying].flatMap(({ inputs }) => inputs)]);
  const kept: Node[] = [];
  for (const node of frontier) {
    if (varying.has(node) || !node.plan) continue;
    if (node.plan.form === "map" || node.plan.form === "call") kept.push(node);
    else for (const input of node.inputs) frontier.add(input);
  }
  const [first, rest] = [adaptive(kept, parameters), adaptive(results, [...parameters, ...kept])];
  const place = parameters.indexOf(steady);
  const known = new WeakMap<Float64Array, Float64Array[]>();
  return (values) => {
    const fixed = known.get(values[place]) ?? first(values).map((each) => each.slice());
    known.set(values[place], fixed);
    return rest([...values, ...fixed]);
  };
}
