import * as tf from "@tensorflow/tfjs";
import plainWasm from "@tensorflow/tfjs-backend-wasm/dist/tfjs-backend-wasm.wasm?url";
import simdWasm from "@tensorflow/tfjs-backend-wasm/dist/tfjs-backend-wasm-simd.wasm?url";
import type { MathBackendWebGL } from "@tensorflow/tfjs-backend-webgl";
import type { WebGPUBackend } from "@tensorflow/tfjs-backend-webgpu";
import { loadBackend } from "../../backend/backend.js";
import type { BROWSER_BACKENDS } from "../../backend/names.js";
import { InputError } from "../../common/errors.js";

export type BrowserBackend = (typeof BROWSER_BACKENDS)[number];

/** What the library leaves to a page: importing the GPU backends, and saying where the wasm binaries are. */
const PREPARATIONS: Partial<Record<BrowserBackend, () => Promise<void>>> = {
  async wasm() {
    const { setWasmPaths } = await import("@tensorflow/tfjs-backend-wasm");
    // Threads need headers that plain hosts do not send, so their binary is never asked for.
    tf.env().set("WASM_HAS_MULTITHREAD_SUPPORT", false);
    setWasmPaths({
      "tfjs-backend-wasm.wasm": plainWasm,
      "tfjs-backend-wasm-simd.wasm": simdWasm,
      "tfjs-backend-wasm-threaded-simd.wasm": simdWasm,
    });
  },
  // With forwarding on, tensors as small as ours would be computed on the CPU under the GPU's name.
  async webgl() {
    await import("@tensorflow/tfjs-backend-webgl");
    tf.env().set("WEBGL_CPU_FORWARD", false);
  },
  async webgpu() {
    // TensorFlow.js takes an adapter for granted.
    if (!(await navigator.gpu?.requestAdapter())) {
      throw new InputError(
        "The webgpu backend is not available: it needs a browser with WebGPU and a graphics adapter that it can use. " +
          "The wasm and float64 backends run everywhere.",
      );
    }
    await import("@tensorflow/tfjs-backend-webgpu");
    tf.env().set("WEBGPU_CPU_FORWARD", false);
  },
};

interface Device {
  description: string;
  /** Settles if the GPU is taken away, after which a read from it may never return. */
  lost?: Promise<unknown>;
}

function inspect(name: BrowserBackend): Device {
  if (name === "webgl") {
    const { gl } = (tf.findBackend(name) as MathBackendWebGL).gpgpu;
    const debug = gl.getExtension("WEBGL_debug_renderer_info");
    return {
      description: gl.getParameter(debug?.UNMASKED_RENDERER_WEBGL ?? gl.RENDERER),
      lost: new Promise((resolve) => gl.canvas.addEventListener("webglcontextlost", resolve)),
    };
  }
  if (name === "webgpu") {
    return { description: "the browser's GPU adapter", lost: (tf.findBackend(name) as WebGPUBackend).device.lost };
  }
  return { description: "the CPU" };
}

const devices = new Map<BrowserBackend, Device>();

/** Starts a backend and runs work that uses it. The work is told, in words, what it runs on. */
export async function onBackend<Result>(
  name: BrowserBackend,
  work: (ranOn: string) => Promise<Result>,
): Promise<Result> {
  if (!devices.has(name)) await PREPARATIONS[name]?.();
  const backend = await loadBackend(name);
  const device = devices.get(name) ?? inspect(name);
  devices.set(name, device);
  const precision = backend.precision === "float64" ? "double" : "single";
  const result = work(`${await backend.run(tf.getBackend)}, in ${precision} precision on ${device.description}`);
  if (!device.lost) return result;
  const loss = device.lost.then(() => {
    throw new InputError(`The ${name} context was lost: the browser took the GPU away. Try again, or choose float64.`);
  });
  return Promise.race([result, loss]);
}
