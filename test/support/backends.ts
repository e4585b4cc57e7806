import { createRequire } from "node:module";
import type { BackendName } from "../../src/backend/names.js";

function isInstalled(name: string): boolean {
  try {
    return Boolean(createRequire(import.meta.url).resolve(name));
  } catch {
    return false;
  }
}

export const hasNative = isInstalled("@tensorflow/tfjs-node");

/** With MFGCAST_REQUIRE_NATIVE set, as in CI, a missing native backend fails the tests instead of being left out. */
export const FLOAT32_BACKENDS: BackendName[] =
  hasNative || process.env.MFGCAST_REQUIRE_NATIVE ? ["cpu", "wasm", "tensorflow"] : ["cpu", "wasm"];
