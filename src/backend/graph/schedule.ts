import type { FusedLoop } from "./fused-loop.js";
import { ancestry, broadcast, type Node, parameter } from "./node.js";
import type { Piece } from "./pieces.js";
import { Pieces, squeezed, stretchIn } from "./pieces.js";
import { underlying } from "./replay.js";
import { type Operand, STRIP } from "./run-table.js";

/** Where a call finds an input: in a node's array, from an offset on. */
export interface Stretch {
  source: Node;
  offset: number;
  size: number;
}

/** A fused loop, or a node that is copied in or computed by plain loops. */
export type Step = { reads: Node[]; writes: Node[] } & ({ loop: FusedLoop } | { node: Node; inputs: Stretch[] });

/** Orders a graph as steps. Maps are fused by shape, each as late as its users allow, which stores the fewest. */
export class Schedule {
  readonly steps: Step[] = [];
  readonly results: Stretch[];
  private readonly leaves: Set<Node>;
  private readonly pieces: Pieces;
  private readonly strips = new Map<number, Node>();
  private readonly ready = new Set<Node>();
  /** The passes over memory between a node and the results. */
  private readonly depths = new Map<Node, number>();
  private readonly stored = new Set<Node>();

  constructor(
    results: Node[],
    parameters: Node[],
    private readonly fusesTotals: boolean,
  ) {
    this.leaves = new Set(parameters);
    this.pieces = new Pieces(this.leaves);
    const nodes = ancestry(results, this.leaves).filter((node) => this.computes(node) && node.plan?.form !== "same");
    for (const result of results) this.stored.add(underlying(result, this.leaves));
    for (const node of nodes.toReversed()) this.placeInputs(node);
    const groups = new Map<string, Node[]>();
    for (const node of nodes.toSorted((a, b) => this.depthOf(b) - this.depthOf(a))) {
      const key = this.fuses(node) ? `${this.depthOf(node)} ${this.rangeOf(node)}` : `${node.id}`;
      if (node.plan?.form !== "move" && !groups.get(key)?.push(node)) groups.set(key, [node]);
    }
    for (const group of groups.values()) {
      if (this.fuses(group[0])) this.addLoop(group);
      else this.store(group[0]);
    }
    this.results = results.map((result) => this.stretchOf(result));
  }

  private isTotal({ kernel, size, inputs }: Node): boolean {
    return this.fusesTotals && kernel === "Sum" && size === 1 && inputs[0].size > 1;
  }

  /** The shape over which a node's loop runs. */
  private rangeOf(node: Node): number[] {
    const { shape, size } = this.isTotal(node) ? node.inputs[0] : node;
    return size > 1 ? squeezed(shape) : [1];
  }

  private computes(node: Node): boolean {
    return node.plan !== undefined && !this.leaves.has(node);
  }

  private fuses(node: Node): boolean {
    return (
      this.computes(node) && (node.plan?.form === "map" ? node.plan.operation.simd !== undefined : this.isTotal(node))
    );
  }

  private depthOf(node: Node): number {
    return this.depths.get(node) ?? 0;
  }

  /** A node's users come first, so its own depth is settled. */
  private placeInputs(node: Node): void {
    const depth = this.depthOf(node);
    for (const alias of node.inputs) {
      const input = underlying(alias, this.leaves);
      const direct =
        this.fuses(node) &&
        this.fuses(input) &&
        !this.isTotal(input) &&
        [input, alias].every((each) => `${this.rangeOf(each)}` === `${this.rangeOf(node)}`);
      const needed = direct || node.plan?.form === "move" ? depth : depth + 1;
      if (!direct || (this.depths.get(input) ?? needed) !== needed) this.stored.add(input);
      this.depths.set(input, Math.max(this.depthOf(input), needed));
    }
  }

  /** The array that a piece reads. */
  sourceOf({ source, fill: value = 0 }: Piece): Node {
    if (source) return source;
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
    const stretch = stretchIn(this.pieces.of(alias, alias.shape), alias.shape);
    return {
      source: this.store(stretch?.source ?? underlying(alias, this.leaves)),
      offset: stretch?.offset ?? 0,
      size: alias.size,
    };
  }

  private operandOf(node: Node, shape: number[]): Operand {
    const pieces = this.pieces.of(node, shape);
    const last = shape.length - 1;
    const steps = new Set(
      pieces
        .filter(({ from, to }) => to[last] - from[last] > 1)
        .map(({ source, strides }) => (source ? strides[last] : 1)),
    );
    if (steps.size < 2 && [...steps].every((step) => step < 2)) return { pieces, streamed: steps.has(1) };
    return { pieces: new Pieces(new Set([node])).of(node, shape), streamed: true };
  }

  private addLoop(nodes: Node[]): void {
    const [members, shape] = [new Set(nodes), this.rangeOf(nodes[0])];
    const operands = new Map<Node, Operand>();
    const maps = nodes.map((node) => ({
      node,
      inputs: node.inputs.map((alias) => {
        if (alias.uniform !== undefined) return alias.uniform;
        const input = underlying(this.isTotal(node) ? alias : broadcast(alias, node.shape), this.leaves);
        if (members.has(input)) return input;
        if (!operands.has(input)) operands.set(input, this.operandOf(input, shape));
        return operands.get(input) as Operand;
      }),
    }));
    const reads = new Set<Node>();
    for (const { pieces } of operands.values()) for (const piece of pieces) reads.add(this.sourceOf(piece));
    for (const source of reads) this.store(source);
    const stored = nodes.filter((node) => this.stored.has(node));
    for (const node of stored) this.ready.add(node);
    const loop = { shape, maps, operands: [...operands.values()], stored };
    this.steps.push({ loop, reads: [...reads], writes: stored });
  }
}
