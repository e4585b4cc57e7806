import * as tf from "@tensorflow/tfjs";
import { InputError } from "../common/errors.js";
import { registerFloat64 } from "./float64/register.js";
import { defectOf, LOADERS, withoutRethrowingHandlers } from "./loaders.js";
import type { BackendName } from "./names.js";

export interface Backend {
  name: BackendName;
  precision: "float64" | "float32";
  /** Runs synchronous tensor code on this backend. The caller's backend is active again on return. */
  run<Result>(work: () => Result): Promise<Result>;
  /** Throws if the backend has stopped working. */
  check(): void;
}

function unavailable(name: BackendName, reason: string): InputError {
  return new InputError(`The ${name} backend is not available: ${reason}`);
}

/** Starts a backend from its factory. `tf.setBackend` would leave the caller without theirs until it has started. */
async function start(name: BackendName): Promise<void> {
  const { load, remedy } = LOADERS[name];
  try {
    if (!tf.findBackendFactory(name)) await load();
    const create = tf.findBackendFactory(name);
    const started = create && (await withoutRethrowingHandlers(create));
    if (!started) throw new Error("it did not start");
    tf.engine().registry[name] ??= started;
  } catch (error) {
    const [reason] = String((error as Error).message).split(/\n| imported from /);
    throw unavailable(name, `${reason}. ${remedy}`);
  }
}

/** Whether the caller is waiting for a backend of their own, during which no tensor code can run. */
function isSwitching(): boolean {
  return Boolean((tf.engine() as unknown as { pendingBackendInit?: unknown }).pendingBackendInit);
}

const starts = new Map<BackendName, Promise<void>>();

/** Loads a backend, without ever making it the active one. */
export async function loadBackend(name: BackendName): Promise<Backend> {
  registerFloat64();
  // Settles which backend is the caller's, so that there is one to go back to.
  await tf.ready();
  if (!(name in tf.engine().registry)) {
    if (!starts.has(name))
      starts.set(
        name,
        start(name).finally(() => starts.delete(name)),
      );
    await starts.get(name);
  }
  const check = (): void => {
    const defect = defectOf(name);
    if (defect) throw unavailable(name, `${defect}.`);
  };
  check();
  return {
    name,
    precision: name === "float64" ? "float64" : "float32",
    check,
    async run(work) {
      while (isSwitching()) await tf.ready();
      const previous = tf.getBackend();
      if (previous === name) return work();
      // Between backends that have started, setBackend acts at once.
      void tf.setBackend(name);
      try {
        return work();
      } finally {
        void tf.setBackend(previous);
      }
    },
  };
}
