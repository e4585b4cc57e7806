import * as tf from "@tensorflow/tfjs";
import { type Node, parameter, substitute, uniform } from "../../backend/graph/node.js";
import { programOf } from "../../backend/graph/program.js";
import type { Program } from "../../backend/graph/replay.js";
import { tangents } from "../../backend/graph/tangent.js";
import { marksOf, trace } from "../../backend/graph/trace.js";
import { InputError } from "../../common/errors.js";
import type { Block } from "../blocks.js";
import { stateShape } from "../fields.js";
import type { Objective, Terms } from "../objective.js";
import { TERMS } from "../objective.js";
import { BLOCK_LABELS, TensorFunctional } from "../tensors/functional.js";

/** The values of a graph's parameters. A program reads only those that it needs. */
export interface Arguments {
  fields: Float64Array;
  unknowns: Float64Array;
  /** For each block, and then for the caller's term. */
  weights: Float64Array[];
  direction?: Float64Array;
  unknownsDirection?: Float64Array;
  /** Laid out as the residuals. */
  multipliers?: Float64Array;
}

/** Only the caller's term can ask for what TensorFlow.js or the backend lacks. */
function explain(error: unknown): unknown {
  const message = String((error as Error).message);
  const [, kernel] = /^Kernel '(\w+)' not registered/.exec(message) ?? [];
  if (kernel) return new InputError(`term: the float64 backend, which every solve uses for J, has no ${kernel} op`);
  return /gradient function not found/.test(message) ? new InputError(`term: ${message}`) : error;
}

const UNUSED = new Float64Array();

/** The tensor J and its autodiff gradient, traced once on float64. Every other derivative is a rewriting of this graph. */
export class FunctionalGraph {
  readonly fields: Node;
  readonly unknowns: Node;
  readonly direction: Node;
  readonly unknownsDirection: Node;
  readonly weights: Node[];
  /** For each equation block, the parameter that stands for its multipliers. */
  readonly multipliers: Map<number, Node>;
  readonly terms: Terms<Node>;
  readonly gradient: Node;
  /** For each block. */
  readonly residuals: Node[];
  readonly marks: Map<string, Node>;
  private readonly starts: number[];
  private readonly programs = new Map<string, Program>();

  constructor(objective: Objective, blocks: Block[]) {
    const { problem } = objective;
    [this.fields, this.direction] = [parameter(stateShape(problem)), parameter(stateShape(problem))];
    [this.unknowns, this.unknownsDirection] = [0, 1].map(() => parameter([problem.unknowns.values.length]));
    this.weights = [...blocks.map(({ weights }) => parameter([weights.length])), parameter([1])];
    const [gradient, ...terms] = this.traceJ(objective);
    this.gradient = gradient;
    this.terms = Object.fromEntries(terms.map((node, i) => [TERMS[i] ?? "term", node])) as Terms<Node>;
    this.marks = marksOf(terms);
    this.residuals = blocks.map((_, index) => this.marks.get(BLOCK_LABELS.residual(index)) as Node);
    const equations = [...blocks.keys()].filter((index) => blocks[index].kind === "equation");
    this.multipliers = new Map(equations.map((index) => [index, parameter(this.residuals[index].shape)]));
    this.starts = equations.map((index) => blocks[index].start as number);
  }

  /** The equations' residuals. */
  get equations(): Node[] {
    return [...this.multipliers.keys()].map((index) => this.residuals[index]);
  }

  /** The values of some nodes, which hold until any program next runs. They are made once for each name. */
  run(name: string, results: () => Node[], given: Arguments): Float64Array[] {
    const { fields, unknowns, direction, unknownsDirection, weights } = this;
    const multipliers = [...this.multipliers.values()];
    const program =
      this.programs.get(name) ??
      programOf(results(), [fields, unknowns, direction, unknownsDirection, ...weights, ...multipliers], unknowns);
    this.programs.set(name, program);
    return program([
      ...[given.fields, given.unknowns, given.direction ?? UNUSED, given.unknownsDirection ?? UNUSED],
      ...given.weights,
      ...multipliers.map(({ size }, i) => given.multipliers?.subarray(this.starts[i], this.starts[i] + size) ?? UNUSED),
    ]);
  }

  /** Values for each equation block, laid out as the state. */
  joined(parts: Float64Array[], out?: Float64Array): Float64Array {
    const whole = out?.fill(0) ?? new Float64Array(this.fields.size);
    for (const [i, start] of this.starts.entries()) whole.set(parts[i], start);
    return whole;
  }

  /** How nodes change along the direction, and with `unknowns` along theirs too. */
  changesOf(nodes: Node[], unknowns: boolean): Node[] {
    const seeds = new Map([[this.fields, this.direction]]);
    return tangents(nodes, unknowns ? seeds.set(this.unknowns, this.unknownsDirection) : seeds);
  }

  /** A node of the gradient's graph, had all the residuals been 0, or those of the equations been the multipliers. */
  withResiduals(node: Node, multipliers: boolean): Node {
    const values = this.residuals.map((residual, index): [Node, Node] => [
      residual,
      (multipliers ? this.multipliers.get(index) : undefined) ?? uniform(residual.shape, 0),
    ]);
    return substitute([node], new Map(values))[0];
  }

  private traceJ(objective: Objective): Node[] {
    const terms: tf.Tensor[] = [];
    try {
      return trace([this.fields, this.unknowns, ...this.weights], (fields, unknowns, ...weights) => {
        const functional = new TensorFunctional(objective, { unknowns, weights });
        const gradient = tf.grad((state) => {
          const found = functional.evaluate(state);
          terms.push(...Object.values(found.terms).map((term) => tf.keep(term)));
          return found.J;
        })(fields);
        return [gradient, ...terms];
      });
    } catch (error) {
      throw explain(error);
    } finally {
      tf.dispose(terms);
    }
  }
}
