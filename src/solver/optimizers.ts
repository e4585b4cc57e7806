import * as tf from "@tensorflow/tfjs";
import type { Backend } from "../backend/backend.js";
import { take, toTensor } from "../backend/tensors.js";
import type { OptimizerName } from "./names.js";

interface Recipe {
  textbook(learningRate: number): tf.Optimizer;
  /**
   * For use with the line search, which hands over gradients of unit size. The metric's coordinates change at every
   * step, so memories are short; the metric has already evened out the scales, so epsilons are large.
   */
  searched(): tf.Optimizer;
}

const SGD: Recipe = { textbook: (rate) => tf.train.sgd(rate), searched: () => tf.train.sgd(1) };

const RECIPES: Record<OptimizerName, Recipe> = {
  sgd: SGD,
  momentum: { textbook: (rate) => tf.train.momentum(rate, 0.9), searched: () => tf.train.momentum(1, 0.3) },
  adam: { textbook: (rate) => tf.train.adam(rate), searched: () => tf.train.adam(1, 0.3, 0.9, 10) },
  adamax: { textbook: (rate) => tf.train.adamax(rate), searched: () => tf.train.adamax(1, 0.3, 0.9, 10) },
  adagrad: { textbook: (rate) => tf.train.adagrad(rate), searched: () => tf.train.adagrad(1, 100) },
  adadelta: { textbook: (rate) => tf.train.adadelta(rate), searched: () => tf.train.adadelta(1, 0.9, 10) },
  rmsprop: { textbook: (rate) => tf.train.rmsprop(rate), searched: () => tf.train.rmsprop(1, 0.9, 0, 100) },
  // Its memory is in the metric.
  lbfgs: SGD,
};

/** The size for which each of the callers' optimizers has made its slots. */
const SLOT_SIZES = new WeakMap<tf.Optimizer, number>();

/** The caller's optimizer, or a fresh one like it if its slots are for another size. */
function fitting(optimizer: tf.Optimizer, size: number): tf.Optimizer {
  if (!SLOT_SIZES.has(optimizer)) SLOT_SIZES.set(optimizer, size);
  if (SLOT_SIZES.get(optimizer) === size) return optimizer;
  const kind = optimizer.constructor as tf.serialization.SerializableConstructor<tf.Optimizer>;
  // One that has no configuration to copy must keep to itself whatever it remembers.
  return typeof optimizer.getConfig === "function" && kind.fromConfig
    ? kind.fromConfig(kind, optimizer.getConfig())
    : optimizer;
}

/** Takes steps with a `tf.train` optimizer. Its variable is the move from the current fields, so it starts at zero. */
export class Stepper {
  private constructor(
    private readonly backend: Backend,
    private readonly optimizer: tf.Optimizer,
    private readonly ownsOptimizer: boolean,
    private readonly move: tf.Variable,
  ) {}

  static create(
    backend: Backend,
    size: number,
    choice: OptimizerName | tf.Optimizer,
    learningRate?: number,
  ): Promise<Stepper> {
    const named = ({ searched, textbook }: Recipe): tf.Optimizer =>
      learningRate === undefined ? searched() : textbook(learningRate);
    return backend.run(() => {
      const move = tf.tidy(() => tf.variable(tf.zeros([size])));
      const optimizer = typeof choice === "string" ? named(RECIPES[choice]) : fitting(choice, size);
      return new Stepper(backend, optimizer, optimizer !== choice, move);
    });
  }

  async step(gradient: Float64Array): Promise<Float64Array> {
    const { move, optimizer } = this;
    const apply = (): tf.Tensor => {
      move.assign(tf.zerosLike(move));
      optimizer.applyGradients({ [move.name]: toTensor(gradient, move.shape) });
      return tf.clone(move);
    };
    return take(await this.backend.run(() => tf.tidy(apply)));
  }

  dispose(): void {
    this.move.dispose();
    if (!this.ownsOptimizer) return;
    this.optimizer.dispose();
    // The momentum optimizer's dispose forgets its learning rate.
    tf.dispose(Object.values(this.optimizer).filter((member) => member instanceof tf.Tensor));
  }
}
