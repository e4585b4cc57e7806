// What the command line gets for "@tensorflow/tfjs": tensors, gradients and optimizers, without the layers, the
// converter and WebGL, which take most of the time to load.
import "@tensorflow/tfjs-core/dist/register_all_gradients.js";
import "@tensorflow/tfjs-core/dist/public/chained_ops/register_all_chained_ops.js";
import { enableProdMode } from "@tensorflow/tfjs-core";

export * from "@tensorflow/tfjs-core";

// Silences the banners. The native backend brings a second copy of the core, which shares this engine but says so.
enableProdMode();
