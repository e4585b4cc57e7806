import * as tf from "@tensorflow/tfjs";
import type { Backend } from "../backend/backend.js";
import { trace } from "../backend/float64/replay.js";
import { take, toTensor } from "../backend/tensors.js";
import { TensorFunctional } from "./functional.js";
import type { Objective, Term } from "./objective.js";

/** With more unknowns than this, a trace would hold much memory and save little time. */
const LARGEST_TRACE = 12_000;

/** The gradient of the tensor J, or of one of its terms, by automatic differentiation on a backend. */
export class Autodiff {
  private replay?: (fields: Float64Array) => Float64Array;

  private constructor(
    private readonly functional: TensorFunctional,
    private readonly backend: Backend,
    private readonly shape: number[],
  ) {}

  static create(objective: Objective, backend: Backend): Promise<Autodiff> {
    const { times, shape } = objective.problem.grid;
    return backend.run(() => new Autodiff(new TensorFunctional(objective), backend, [2, times.length, ...shape]));
  }

  async value(fields: Float64Array, term?: Term): Promise<number> {
    const [value] = await this.evaluate(this.select(term), fields);
    return value;
  }

  async gradient(fields: Float64Array, term?: Term): Promise<Float64Array> {
    const differentiated = tf.grad(this.select(term));
    if (term || this.backend.name !== "float64" || fields.length > LARGEST_TRACE)
      return this.evaluate(differentiated, fields);
    if (this.replay) return this.replay(fields);
    const { result, replay } = await this.backend.run(() => trace(differentiated, fields, this.shape));
    this.replay = replay;
    return result;
  }

  dispose(): void {
    this.functional.dispose();
  }

  private select(term?: Term): (stacked: tf.Tensor) => tf.Tensor {
    return (stacked) => {
      const [u, m] = tf.unstack(stacked);
      return term ? this.functional.terms(u, m)[term] : this.functional.J(u, m);
    };
  }

  private async evaluate(operation: (stacked: tf.Tensor) => tf.Tensor, fields: Float64Array): Promise<Float64Array> {
    try {
      return await take(await this.backend.run(() => tf.tidy(() => operation(toTensor(fields, this.shape)))));
    } finally {
      this.backend.check();
    }
  }
}
