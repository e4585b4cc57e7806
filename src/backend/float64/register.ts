import * as tf from "@tensorflow/tfjs";
import { KERNELS } from "./kernels.js";
import { Float64Backend } from "./storage.js";

/** Below every stock backend, so that TensorFlow.js never prefers this one for a user's own work. */
const PRIORITY = -1;
/** The kernels whose result is a list, even of one tensor. */
const LISTING = ["SplitV", "Unpack"];

export function registerFloat64(): void {
  if (tf.findBackendFactory("float64")) return;
  tf.registerBackend("float64", () => new Float64Backend(), PRIORITY);
  for (const kernelName of Object.keys(KERNELS)) {
    tf.registerKernel({
      kernelName,
      backendName: "float64",
      kernelFunc({ backend, inputs, attrs }) {
        const tensors = Object.values(inputs ?? {}) as tf.TensorInfo[];
        const outputs = (backend as Float64Backend).execute(kernelName, tensors, attrs as never);
        return LISTING.includes(kernelName) ? outputs : outputs[0];
      },
    });
  }
}

/** The engine's record of the active backend, which its typings keep private. */
interface Activity {
  backendName?: string;
  backendInstance?: tf.KernelBackend;
  pendingBackendInit?: Promise<boolean> | null;
}

/** Runs tensor code on float64 at once. tf.setBackend could not return to a backend that has yet to start. */
export function onFloat64<Result>(work: (backend: Float64Backend) => Result): Result {
  registerFloat64();
  const engine = tf.engine() as unknown as Activity;
  const { backendName, backendInstance, pendingBackendInit } = engine;
  const float64 = tf.findBackend("float64") as Float64Backend;
  Object.assign(engine, { backendName: "float64", backendInstance: float64, pendingBackendInit: null });
  try {
    return work(float64);
  } finally {
    Object.assign(engine, { backendName, backendInstance, pendingBackendInit });
  }
}
