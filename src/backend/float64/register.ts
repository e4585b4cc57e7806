import * as tf from "@tensorflow/tfjs";
import { ARITHMETIC_KERNELS } from "./arithmetic.js";
import { LAYOUT_KERNELS } from "./layout.js";
import { Float64Backend } from "./storage.js";

/** Below every stock backend, so that TensorFlow.js never prefers this one for a user's own work. */
const PRIORITY = -1;

export function registerFloat64(): void {
  if (tf.findBackendFactory("float64")) return;
  tf.registerBackend("float64", () => new Float64Backend(), PRIORITY);
  for (const [kernelName, kernel] of Object.entries({ ...LAYOUT_KERNELS, ...ARITHMETIC_KERNELS })) {
    tf.registerKernel({
      kernelName,
      backendName: "float64",
      kernelFunc({ backend, inputs, attrs }) {
        const float64 = backend as Float64Backend;
        return (
          float64.recorder?.(kernel, inputs as never, attrs as never) ??
          kernel(float64, inputs as never, attrs as never)
        );
      },
    });
  }
}
