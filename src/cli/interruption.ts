// Ctrl-C. A signal handler runs only between two pieces of work, so it cannot end a long step. A watchdog thread can,
// but it takes 10 MB, and so it is started only for work that may have such steps.

/** How long cancelled work gets to stop by itself. */
const GRACE_MS = 300;
/** Work that takes this long is watched, whatever was expected of it. */
const QUICK_MS = 2000;
/** The name by which the watchdog calls `stop` on the main thread. */
const STOP = "mfgcast.stop";

const controller = new AbortController();
let watchdog: Promise<void> | undefined;
let leave: () => never;
let isShielded = false;
let isOverdue = false;

/** Ctrl-C aborts the signal. If the process has not ended soon after, `exit` is called, even in the middle of a step. */
export function onInterruption(exit: () => never): AbortSignal {
  leave = exit;
  Object.assign(globalThis, { [Symbol.for(STOP)]: stop });
  // `once`: a second Ctrl-C meets the default handler and ends the process at once.
  process.once("SIGINT", interrupt);
  setTimeout(expectLongSteps, QUICK_MS).unref();
  return controller.signal;
}

/** Starts the watchdog, and resolves when it is on guard. Without it, Ctrl-C still works between steps. */
export function expectLongSteps(): Promise<void> {
  watchdog ??= startWatchdog();
  return watchdog;
}

async function startWatchdog(): Promise<void> {
  const { Worker } = await import("node:worker_threads");
  return new Promise((resolve) => {
    const workerData = { graceMs: GRACE_MS, expression: `globalThis[Symbol.for("${STOP}")]()` };
    const worker = new Worker(new URL("./watchdog.js", import.meta.url), { workerData });
    worker.on("error", () => resolve());
    worker.on("message", (state: "ready" | "interrupted") => {
      worker.unref();
      if (state === "interrupted") interrupt();
      resolve();
    });
  });
}

/** A handler runs only once the synchronous work is over. The signal then ends the process as it would have. */
function resend(signal: NodeJS.Signals): void {
  process.kill(process.pid, signal);
}

/** Runs synchronous work that neither Ctrl-C nor a request to end may cut in two. */
export function shielded(work: () => void): void {
  for (const signal of ["SIGTERM", "SIGHUP"] as const) {
    if (!process.listeners(signal).includes(resend)) process.once(signal, resend);
  }
  isShielded = true;
  try {
    work();
  } finally {
    isShielded = false;
    if (isOverdue) leave();
  }
}

function interrupt(): void {
  controller.abort();
  setTimeout(stop, GRACE_MS).unref();
}

function stop(): void {
  isOverdue = true;
  if (!isShielded) leave();
}
