const MILLISECONDS_BETWEEN_PAUSES = 50;

/** A function to await inside long work. Now and then it lets timers, signals and messages run, so work can be cancelled. */
export function pacemaker(): () => Promise<void> {
  let resumed = performance.now();
  return async () => {
    if (performance.now() - resumed < MILLISECONDS_BETWEEN_PAUSES) return;
    await new Promise((resolve) => setTimeout(resolve));
    resumed = performance.now();
  };
}
