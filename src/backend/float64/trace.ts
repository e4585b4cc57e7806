import * as tf from "@tensorflow/tfjs";
import { product } from "../../numerics/vectors.js";
import { onFloat64 } from "./register.js";
import { type Call, createEntry, type Entry } from "./storage.js";

/** Takes the arguments' values. Its results must not be changed, and hold until its workspace is used again. */
export type Program = (...values: Float64Array[]) => Float64Array[];

/** Arrays for intermediate results, by length, which programs that never run at once may share. */
export type Workspace = Map<number, Float64Array[]>;

/**
 * Tensor code, run once on float64 without values for its arguments, and kept as its kernel calls. A program made from
 * them skips the engine's bookkeeping, which on a small grid costs more than the arithmetic.
 */
export class Trace {
  private readonly calls: Call[] = [];
  private readonly parameters: Entry[];
  private readonly results: (Entry | undefined)[] = [];

  constructor(shapes: number[][], code: (...parameters: tf.Tensor[]) => (tf.Tensor | undefined)[]) {
    this.parameters = shapes.map((shape) => createEntry(product(shape)));
    onFloat64((backend) => {
      backend.deferred = this.calls;
      try {
        tf.tidy(() => {
          const tensors = this.parameters.map((entry, i) =>
            tf.engine().makeTensorFromTensorInfo({ dataId: backend.refer(entry), shape: shapes[i], dtype: "float32" }),
          );
          for (const result of code(...tensors)) {
            this.results.push(result && Object.assign(backend.entryOf(result), { pinned: true }));
          }
        });
      } finally {
        backend.deferred = undefined;
      }
    });
  }

  /** Whether the code gave a tensor at this place among its results. */
  has(place: number): boolean {
    return this.results[place] !== undefined;
  }

  /** A program for the results at these places, without the calls that they do not need. */
  compile(places: number[], workspace: Workspace = new Map()): Program {
    const wanted = places.map((place) => this.results[place] as Entry);
    const lastUse = new Map<Entry, Call | undefined>(wanted.map((entry) => [entry, undefined]));
    const calls = this.calls
      .toReversed()
      .filter((call) => {
        if (!call.outputs.some((output) => lastUse.has(output))) return false;
        for (const entry of [...call.inputs, ...call.outputs]) if (!lastUse.has(entry)) lastUse.set(entry, call);
        return true;
      })
      .reverse();

    const arrays = new Map<Entry, Float64Array>();
    const busy = new Set<Float64Array>();
    const claim = (entry: Entry): Float64Array => {
      const fitting = workspace.get(entry.size) ?? [];
      const array = fitting.find((each) => !busy.has(each)) ?? fitting[fitting.push(new Float64Array(entry.size)) - 1];
      workspace.set(entry.size, fitting);
      busy.add(array);
      arrays.set(entry, array);
      return array;
    };
    // The lists that read an argument get its values at each run.
    const slots: [list: Float64Array[], index: number, parameter: number][] = [];
    const bind = (entries: Entry[]): Float64Array[] => {
      const list = entries.map((entry) => (entry.values ?? arrays.get(entry)) as Float64Array);
      for (const [index, entry] of entries.entries()) {
        if (this.parameters.includes(entry)) slots.push([list, index, this.parameters.indexOf(entry)]);
      }
      return list;
    };
    const steps = calls.map((call) => {
      const step = { run: call.run, inputs: bind(call.inputs), outputs: call.outputs.map(claim) };
      for (const entry of [...call.inputs, ...call.outputs]) {
        if (lastUse.get(entry) === call) busy.delete(arrays.get(entry) as Float64Array);
      }
      return step;
    });
    const results = bind(wanted);
    return (...values) => {
      for (const [list, index, parameter] of slots) list[index] = values[parameter];
      for (const { run, inputs, outputs } of steps) run(inputs, outputs);
      return results;
    };
  }
}
