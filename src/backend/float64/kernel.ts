import type * as tf from "@tensorflow/tfjs";
import type { Code } from "../../numerics/wasm.js";

/** What a kernel knows of a tensor before it has values. */
export interface Outline {
  shape: number[];
  dtype: tf.DataType;
}

/** Writes every entry of the output, and changes no input. */
export type Run = (inputs: Float64Array[], out: Float64Array) => void;

/** out[from..to] from the entries of a and b that start at p and q. */
export type Loop = (
  out: Float64Array,
  from: number,
  to: number,
  a: Float64Array,
  p: number,
  stepA: number,
  b: Float64Array,
  q: number,
  stepB: number,
) => void;

/** A function of one entry of each input. */
export interface Operation {
  apply(a: number, b: number, c: number): number | boolean;
  /** The same as a loop of its own, since one shared loop with a callback runs several times slower. */
  loop?: Loop;
  /** The same on two entries at once. */
  simd?: (...operands: Code[]) => Code;
}

/** A box of entries that is copied from one of the inputs, which has the shape `frame`. An axis of size 1 is repeated. */
export interface Part {
  input: number;
  frame: number[];
  shape: number[];
  /** Its corner in the input and in the output. */
  from: number[];
  to: number[];
}

/** How one output follows from the inputs. All forms but `call` are open to the compiler. */
export type Plan = Outline &
  (
    | { form: "same" }
    | { form: "map"; operation: Operation }
    | { form: "move"; frame: number[]; parts: Part[]; fill?: number }
    | { form: "call"; run: Run }
  );

/** A kernel plans from shapes alone, so that a trace can plan once and run many times. */
export type Kernel<Attributes = never> = (inputs: Outline[], attributes: Attributes) => Plan | Plan[];
