import { runInNewContext } from "node:vm";
import { parentPort, workerData } from "node:worker_threads";

// The thread that hears Ctrl-C while the main one is busy. Node gives threads no signals, but it does break off a script
// on SIGINT in any thread; and the inspector, used within the process, can run code in the middle of another's step.

const { graceMs, expression } = workerData as { graceMs: number; expression: string };

function sleep(milliseconds?: number): void {
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, milliseconds);
}

function guard(): void {
  parentPort?.postMessage("ready");
  sleep();
}

try {
  runInNewContext("guard()", { guard }, { breakOnSigint: true });
} catch {
  parentPort?.postMessage("interrupted");
  sleep(graceMs);
  void import("node:inspector").then(({ Session }) => {
    const session = new Session();
    session.connectToMainThread();
    session.post("Runtime.evaluate", { expression });
    sleep();
  });
}
