import type { FusedLoop, Operand } from "./fused-loop.js";
import { ancestry, broadcast, type Node, parameter } from "./node.js";
import { underlying } from "./replay.js";
import { Segments, STRIP } from "./segments.js";

/** Where a call finds an input: in a node's array, from an offset on. */
export interface Stretch {
  source: Node;
  offset: number;
  size: number;
}

/** A fused loop, or a node that is copied in or computed by plain loops. */
export type Step = { reads: Node[]; writes: Node[] } & ({ loop: FusedLoop } | { node: Node; inputs: Stretch[] });

/** Orders a graph as steps. Maps are fused by size, each as late as its users allow, which stores the fewest. */
export class Schedule {
  readonly steps: Step[] = [];
  readonly results: Stretch[];
  private readonly leaves: Set<Node>;
  private readonly segments: Segments;
  private readonly strips = new Map<number, Node>();
  private readonly ready = new Set<Node>();
  /** The passes over memory between a node and the results. */
  private readonly depths = new Map<Node, number>();
  private readonly stored = new Set<Node>();

  constructor(results: Node[], parameters: Node[]) {
    this.leaves = new Set(parameters);
    this.segments = new Segments(this.leaves, (value) => this.stripOf(value));
    const nodes = ancestry(results, this.leaves).filter((node) => this.computes(node) && node.plan?.form !== "same");
    for (const result of results) this.stored.add(underlying(result, this.leaves));
    for (const node of nodes.toReversed()) this.placeInputs(node);
    const groups = new Map<string, Node[]>();
    for (const node of nodes.toSorted((a, b) => this.depthOf(b) - this.depthOf(a))) {
      const key = this.fuses(node) ? `${this.depthOf(node)} ${node.size}` : `${node.id}`;
      if (node.plan?.form !== "move" && !groups.get(key)?.push(node)) groups.set(key, [node]);
    }
    for (const group of groups.values()) {
      if (this.fuses(group[0])) this.addLoop(group);
      else this.store(group[0]);
    }
    this.results = results.map((result) => this.stretchOf(result));
  }

  private computes(node: Node): boolean {
    return node.plan !== undefined && !this.leaves.has(node);
  }

  private fuses(node: Node): boolean {
    return this.computes(node) && node.plan?.form === "map" && node.plan.operation.simd !== undefined;
  }

  private depthOf(node: Node): number {
    return this.depths.get(node) ?? 0;
  }

  /** A node's users come first, so its own depth is settled. */
  private placeInputs(node: Node): void {
    const depth = this.depthOf(node);
    for (const alias of node.inputs) {
      const input = underlying(alias, this.leaves);
      const direct = this.fuses(node) && this.fuses(input) && input.size === node.size;
      const needed = direct || node.plan?.form === "move" ? depth : depth + 1;
      if (!direct || (this.depths.get(input) ?? needed) !== needed) this.stored.add(input);
      this.depths.set(input, Math.max(this.depthOf(input), needed));
    }
  }

  private stripOf(value: number): Node {
    const strip = this.strips.get(value) ?? { ...parameter([STRIP]), values: new Float64Array(STRIP).fill(value) };
    this.strips.set(value, strip);
    return strip;
  }

  /** Gives a node an array of its own, unless it has one. */
  private store(node: Node): Node {
    if (this.ready.has(node)) return node;
    const inputs = this.computes(node) ? node.inputs.map((input) => this.stretchOf(input)) : [];
    this.steps.push({ node, inputs, reads: inputs.map(({ source }) => source), writes: [node] });
    this.ready.add(node);
    return node;
  }

  private stretchOf(alias: Node): Stretch {
    const { size } = alias;
    const [{ end, source, offset, step }] = this.segments.of(alias);
    if (end === size && (step === 1 || size === 1)) return { source: this.store(source), offset, size };
    return { source: this.store(underlying(alias, this.leaves)), offset: 0, size };
  }

  private operandOf(node: Node): Operand {
    const segments = this.segments.of(node);
    const steps = new Set(
      segments.filter(({ end }, i) => end - (segments[i - 1]?.end ?? 0) > 1).map(({ step }) => step),
    );
    if (steps.size < 2) return { segments, streamed: steps.has(1) };
    return { segments: [{ end: node.size, source: this.store(node), offset: 0, step: 1 }], streamed: true };
  }

  private addLoop(nodes: Node[]): void {
    const members = new Set(nodes);
    const operands = new Map<Node, Operand>();
    const maps = nodes.map((node) => ({
      node,
      inputs: node.inputs.map((alias) => {
        if (alias.uniform !== undefined) return alias.uniform;
        const input = underlying(broadcast(alias, node.shape), this.leaves);
        if (members.has(input)) return input;
        if (!operands.has(input)) operands.set(input, this.operandOf(input));
        return operands.get(input) as Operand;
      }),
    }));
    const reads = new Set<Node>();
    for (const { segments } of operands.values()) for (const { source } of segments) reads.add(source);
    for (const source of reads) this.store(source);
    const stored = nodes.filter((node) => this.stored.has(node));
    for (const node of stored) this.ready.add(node);
    const loop = { size: nodes[0].size, maps, operands: [...operands.values()], stored };
    this.steps.push({ loop, reads: [...reads], writes: stored });
  }
}
