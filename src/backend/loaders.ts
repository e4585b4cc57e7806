import * as tf from "@tensorflow/tfjs";
import { registerFloat64 } from "./float64/register.js";
import type { BackendName } from "./names.js";

/** Out of bundlers' sight: these modules exist only under Node, or only if the user installed them. */
function importOptional<Module>(name: string): Promise<Module> {
  return import(/* @vite-ignore */ /* webpackIgnore: true */ name);
}

/** tfjs-node 4.22 calls two functions that Node 23 removed. */
async function loadNative(): Promise<void> {
  const { default: util } = await importOptional<{ default: Record<string, unknown> }>("node:util");
  util.isNullOrUndefined ??= (value: unknown): boolean => value === null || value === undefined;
  util.isArray ??= Array.isArray;
  const { createRequire } = await importOptional<{ createRequire(url: string): (name: string) => unknown }>(
    "node:module",
  );
  // It makes itself the active backend as it loads. With `require`, nothing else runs before that is undone.
  const previous = tf.getBackend();
  try {
    createRequire(import.meta.url)("@tensorflow/tfjs-node");
  } finally {
    void tf.setBackend(previous);
  }
}

type Listener = (...values: unknown[]) => void;
type Emitter = Record<"on" | "off", (event: string, listener: Listener) => void>;

const LAST_RESORTS = ["uncaughtException", "unhandledRejection"];
const RETHROWS = /^function\s*\((\w+)\)\s*\{.*throw \1[;\s}]*$/s;

/** Under Node, the wasm backend adds handlers that rethrow every uncaught error, even one that the host handles. */
export async function withoutRethrowingHandlers<Result>(work: () => Result | Promise<Result>): Promise<Result> {
  const host = (globalThis as { process?: Partial<Emitter> }).process;
  const remove: Listener = (event, listener) => {
    if (!LAST_RESORTS.includes(event as string) || !RETHROWS.test(String(listener))) return;
    queueMicrotask(() => host?.off?.(event as string, listener as Listener));
  };
  host?.on?.("newListener", remove);
  try {
    return await work();
  } finally {
    host?.off?.("newListener", remove);
  }
}

interface Loader {
  /** Registers the backend with TensorFlow.js. */
  load(): unknown;
  /** What to do when that fails. */
  remedy: string;
}

export const LOADERS: Record<BackendName, Loader> = {
  float64: { load: registerFloat64, remedy: "Reinstall mfgcast." },
  cpu: {
    load: () => import("@tensorflow/tfjs-backend-cpu"),
    remedy: "Install it with `npm install @tensorflow/tfjs-backend-cpu`.",
  },
  wasm: {
    load: () => import("@tensorflow/tfjs-backend-wasm"),
    remedy: "Install it with `npm install @tensorflow/tfjs-backend-wasm`; in a browser, call its setWasmPaths first.",
  },
  tensorflow: { load: loadNative, remedy: "It runs under Node, after `npm install @tensorflow/tfjs-node`." },
  webgl: {
    load: () => undefined,
    remedy: "It needs a browser with WebGL turned on. The wasm and float64 backends run everywhere.",
  },
  webgpu: {
    load: () => undefined,
    remedy: "It needs a browser with WebGPU, and an import of @tensorflow/tfjs-backend-webgpu.",
  },
};

/** Why a backend that started still cannot be used, if so. */
export function defectOf(name: BackendName): string | undefined {
  if (name !== "webgl") return undefined;
  const { gpgpu } = tf.findBackend(name) as unknown as { gpgpu: { gl: WebGLRenderingContext } };
  if (gpgpu.gl.isContextLost()) return "the WebGL context was lost; reload the page, or choose another backend";
  if (tf.env().getBool("WEBGL_RENDER_FLOAT32_ENABLED")) return undefined;
  return "this device has only half-precision textures, which cannot hold J; choose wasm or float64";
}
