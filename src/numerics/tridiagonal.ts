import { lazily } from "../common/lazily.js";
import type { LinearSolver } from "./banded-lu.js";
import { SCRATCH } from "./simd.js";
import { isWorthStreaming } from "./streamed.js";
import { multiplyBy } from "./vectors.js";
import { advance, BYTES, doWhile, f64, i32, type Routine, routine, TYPE } from "./wasm.js";

/**
 * x −= factor · entry · reciprocal · (x one node back), from the node after `node` to `last`. It takes each node of all
 * the lines in turn, so that no step waits for the one before. The factor is at the start of the heap.
 */
function sweepRoutine(): Routine {
  return routine(7, ([node, last, nodeStep, lineStep, span, toEntries, toReciprocals], declare) => {
    const [p, end, factor] = [declare(TYPE.i32), declare(TYPE.i32), declare(TYPE.f64)];
    const [entry, reciprocal] = [toEntries, toReciprocals].map((offset) => f64.load(i32.add(p.get, offset.get)));
    const taken = f64.mul(f64.mul(f64.mul(factor.get, entry), reciprocal), f64.load(i32.sub(p.get, nodeStep.get)));
    const ofEachLine = [f64.store(p.get, f64.sub(f64.load(p.get), taken)), advance(p, lineStep.get)];
    const oneNode = [
      [advance(node, nodeStep.get), p.set(node.get), end.set(i32.add(node.get, span.get))],
      doWhile(ofEachLine, i32.less(p.get, end.get)),
    ];
    return [factor.set(f64.load(i32.of(0))), doWhile(oneNode, i32.sub(last.get, node.get))];
  });
}

const machine = lazily(() => SCRATCH.link([sweepRoutine()]));

/**
 * The matrix 1 + factor · A, for an A that couples neighbours along one axis, factored for all its lines at once. An
 * entry that would join the two ends of a line is left out.
 */
export class Tridiagonal implements LinearSolver {
  /** Of the pivots. */
  private readonly reciprocals: Float64Array;

  constructor(
    private readonly before: Float64Array,
    centre: Float64Array,
    private readonly after: Float64Array,
    private readonly factor: number,
    private readonly nodes: number,
    private readonly stride: number,
  ) {
    const reciprocals = new Float64Array(centre.length);
    for (let line = 0; line < centre.length; line += nodes * stride) {
      for (let p = line; p < line + stride; p++) reciprocals[p] = 1 / (1 + factor * centre[p]);
      for (let p = line + stride, end = line + nodes * stride; p < end; p++) {
        const fill = factor * before[p] * after[p - stride] * reciprocals[p - stride];
        reciprocals[p] = 1 / (1 + factor * (centre[p] - fill));
      }
    }
    this.reciprocals = reciprocals;
  }

  hasPivotsFrom(least: number): boolean {
    const { reciprocals } = this;
    for (let p = 0; p < reciprocals.length; p++) if (!(1 / reciprocals[p] >= least)) return false;
    return true;
  }

  solve(x: Float64Array): void {
    this.substitute(x, this.before, this.after, 0);
  }

  solveTransposed(x: Float64Array): void {
    this.substitute(x, this.after, this.before, this.stride);
  }

  /** In the transpose, a row's entries are stored `apart` from it. */
  private substitute(x: Float64Array, below: Float64Array, above: Float64Array, apart: number): void {
    if (this.nodes > 1 && x.length > this.nodes && isWorthStreaming(x)) this.sweep(x, below, above, apart);
    else this.substitutePlainly(x, below, above, apart);
  }

  private sweep(x: Float64Array, below: Float64Array, above: Float64Array, apart: number): void {
    const { reciprocals, factor, nodes, stride } = this;
    const size = x.length;
    multiplyBy(x, reciprocals);
    const { heap, routines } = machine()(1 + 4 * size);
    heap[0] = factor;
    for (const [i, values] of [x, below, above, reciprocals].entries()) heap.set(values, 1 + i * size);
    // Lines along the last axis follow one another. Those along another lie side by side, in blocks.
    const [block, lineStep, span] = stride === 1 ? [size, nodes, size] : [nodes * stride, 1, stride];
    const run = (from: number, to: number, step: number, toEntries: number): void =>
      routines[0](...[1 + from, 1 + to, step, lineStep, span, toEntries, 3 * size].map((entries) => entries * BYTES));
    for (let first = 0; first < size; first += block) {
      const last = first + (nodes - 1) * stride;
      run(first, last, stride, size - apart);
      run(last, first, -stride, 2 * size + apart);
    }
    x.set(heap.subarray(1, 1 + size));
  }

  private substitutePlainly(x: Float64Array, below: Float64Array, above: Float64Array, apart: number): void {
    const { reciprocals, factor, nodes, stride } = this;
    for (let line = 0; line < x.length; line += nodes * stride) {
      const end = line + nodes * stride;
      for (let p = line; p < line + stride; p++) x[p] *= reciprocals[p];
      for (let p = line + stride; p < end; p++)
        x[p] = x[p] * reciprocals[p] - factor * below[p - apart] * reciprocals[p] * x[p - stride];
      for (let p = end - stride - 1; p >= line; p--) x[p] -= factor * above[p + apart] * reciprocals[p] * x[p + stride];
    }
  }
}
