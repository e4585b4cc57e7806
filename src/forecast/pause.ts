import { pacemaker } from "../common/pacemaker.js";

/** A function to await during long work, which throws once the work is cancelled. */
export function createPause(signal: AbortSignal | undefined): () => Promise<void> {
  const pause = pacemaker();
  return async () => {
    await pause();
    signal?.throwIfAborted();
  };
}
