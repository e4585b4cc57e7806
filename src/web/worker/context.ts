export interface TaskContext<Progress = never> {
  signal: AbortSignal;
  report(progress: Progress): void;
}
