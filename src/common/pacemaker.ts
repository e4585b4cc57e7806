const MILLISECONDS_BETWEEN_PAUSES = 50;

/**
 * A function to await inside long work. Now and then it lets timers, signals and messages run, so work can be cancelled.
 * It gives false once the signal is aborted.
 */
export function pacemaker(signal?: AbortSignal): () => Promise<boolean> {
  let resumed = performance.now();
  return async () => {
    if (performance.now() - resumed >= MILLISECONDS_BETWEEN_PAUSES) {
      await new Promise((resolve) => setTimeout(resolve));
      resumed = performance.now();
    }
    return !signal?.aborted;
  };
}
