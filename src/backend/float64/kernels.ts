import { ELEMENTWISE_KERNELS } from "./elementwise.js";
import type { Kernel } from "./kernel.js";
import { LAYOUT_KERNELS } from "./layout.js";
import { REDUCTION_KERNELS } from "./reductions.js";

/** By TensorFlow.js's names. */
export const KERNELS: Record<string, Kernel> = { ...LAYOUT_KERNELS, ...ELEMENTWISE_KERNELS, ...REDUCTION_KERNELS };
