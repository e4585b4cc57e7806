const MILLISECONDS_BETWEEN_PAUSES = 50;

/** A function to await during long work: it lets signals and messages run, and throws once the work is cancelled. */
export function createPause(signal: AbortSignal | undefined): () => Promise<void> {
  let resumed = performance.now();
  return async () => {
    if (performance.now() - resumed > MILLISECONDS_BETWEEN_PAUSES) {
      await new Promise((resolve) => setTimeout(resolve));
      resumed = performance.now();
    }
    signal?.throwIfAborted();
  };
}
