import { parentPort } from "node:worker_threads";
import type { SweepRun } from "../../experiments/sweep/plan.js";
import { performRun } from "../../experiments/sweep/run.js";
import { reserveStdout } from "../terminal.js";

reserveStdout();
parentPort?.on("message", async (run: SweepRun) => parentPort?.postMessage(await performRun(run)));
