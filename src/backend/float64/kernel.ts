import type * as tf from "@tensorflow/tfjs";

/** What a kernel knows of a tensor before it has values. */
export interface Outline {
  shape: number[];
  dtype: tf.DataType;
}

/** Writes every entry of the outputs, and changes no input. */
export type Run = (inputs: Float64Array[], outputs: Float64Array[]) => void;

/** Without `run`, the one output is the first input under another shape or type. */
export interface Plan {
  outputs: Outline[];
  run?: Run;
}

/** A kernel plans from shapes alone, so that a trace can plan once and run many times. */
export type Kernel<Attributes = never> = (inputs: Outline[], attributes: Attributes) => Plan;
