import { parentPort, workerData } from "node:worker_threads";
import { reserveStdout } from "../terminal.js";
import { THREAD_TASKS, type ThreadTask } from "./tasks.js";

const { task, shared } = workerData as { task: ThreadTask; shared: never };

reserveStdout();
parentPort?.on("message", async (input) => parentPort?.postMessage(await THREAD_TASKS[task](input as never, shared)));
