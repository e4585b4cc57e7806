import "../no-eval.js";
import { InputError } from "../../common/errors.js";
import type { TaskContext } from "./context.js";
import type { Failure, Reply, Request } from "./messages.js";
import type { TaskName } from "./protocol.js";
import { TASKS } from "./tasks.js";

function reply(message: Reply): void {
  postMessage(message);
}

function describe(error: unknown): Failure {
  if (error instanceof InputError) return { ...error, message: error.message };
  return { message: `Something unexpected went wrong: ${error}` };
}

let controller = new AbortController();

addEventListener("message", async ({ data: request }: MessageEvent<Request>) => {
  if (request === "cancel") return controller.abort();
  controller = new AbortController();
  const task = TASKS[request.task as TaskName] as (input: unknown, context: TaskContext<unknown>) => Promise<unknown>;
  const context = { signal: controller.signal, report: (progress: unknown): void => reply({ progress }) };
  try {
    reply({ output: await task(request.input, context) });
  } catch (error) {
    reply({ failure: describe(error) });
  }
});
