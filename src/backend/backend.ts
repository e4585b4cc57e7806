import * as tf from "@tensorflow/tfjs";
import { InputError } from "../common/errors.js";
import { registerFloat64 } from "./float64/register.js";
import { defectOf, LOADERS } from "./loaders.js";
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

async function start(name: BackendName): Promise<void> {
  registerFloat64();
  // Settles which backend is the caller's, so that there is one to go back to.
  await tf.ready();
  const previous = tf.getBackend();
  const { load, remedy } = LOADERS[name];
  try {
    if (!tf.findBackendFactory(name)) await load();
    if (!(await tf.setBackend(name))) throw new Error("it did not start");
  } catch (error) {
    const [reason] = String((error as Error).message).split(/\n| imported from /);
    throw unavailable(name, `${reason}. ${remedy}`);
  } finally {
    await tf.setBackend(previous);
  }
}

/** Starting a backend switches the active one across awaits, so starts take turns and all other work waits. */
let starting: Promise<unknown> = Promise.resolve();
let startsUnderWay = 0;

/** Loads a backend, without making it the active one. */
export async function loadBackend(name: BackendName): Promise<Backend> {
  const started = starting.then(() => (name in tf.engine().registry && tf.getBackend() ? undefined : start(name)));
  startsUnderWay++;
  starting = started.catch(() => undefined).then(() => startsUnderWay--);
  await started;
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
      while (startsUnderWay > 0) await starting;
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
