import type { TaskContext } from "./context.js";

type Task<Input, Output, Progress> = (input: Input, context: TaskContext<Progress>) => Promise<Output>;

/** Each worker loads only the code of the task that it is given. */
function lazy<Input, Output, Progress = never>(
  load: () => Promise<Task<Input, Output, Progress>>,
): Task<Input, Output, Progress> {
  return async (input, context) => (await load())(input, context);
}

export const TASKS = {
  read: lazy(async () => (await import("./read.js")).readFile),
  forecast: lazy(async () => (await import("./forecast.js")).runForecast),
  backtest: lazy(async () => (await import("./forecast.js")).runBacktest),
  group: lazy(async () => (await import("./groups.js")).runGroup),
  report: lazy(async () => (await import("./report.js")).writeReport),
  solve: lazy(async () => (await import("./lab.js")).runSolve),
  solveFile: lazy(async () => (await import("./problem-file.js")).solveFile),
  gradcheck: lazy(async () => (await import("./lab.js")).runGradcheck),
  draw: lazy(async () => (await import("./draw.js")).draw),
};

export type Tasks = typeof TASKS;
