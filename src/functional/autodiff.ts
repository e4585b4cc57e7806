import * as tf from "@tensorflow/tfjs";
import type { Backend } from "../backend/backend.js";
import { take, toTensor } from "../backend/tensors.js";
import { stateShape } from "./fields.js";
import type { Objective, Term } from "./objective.js";
import { TensorFunctional } from "./tensors/functional.js";

/** The tensor J, or one of its terms, and its gradient, op by op on a backend. */
export class Autodiff {
  private constructor(
    private readonly functional: TensorFunctional,
    private readonly backend: Backend,
    private readonly shape: number[],
  ) {}

  static create(objective: Objective, backend: Backend): Promise<Autodiff> {
    return backend.run(() => new Autodiff(new TensorFunctional(objective), backend, stateShape(objective.problem)));
  }

  async value(fields: Float64Array, term?: Term): Promise<number> {
    const [value] = await this.evaluate(this.select(term), fields);
    return value;
  }

  gradient(fields: Float64Array, term?: Term): Promise<Float64Array> {
    return this.evaluate(tf.grad(this.select(term)), fields);
  }

  dispose(): void {
    this.functional.dispose();
  }

  private select(term?: Term): (stacked: tf.Tensor) => tf.Tensor {
    return (stacked) => {
      const { J, terms } = this.functional.evaluate(stacked);
      return term ? terms[term] : J;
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
