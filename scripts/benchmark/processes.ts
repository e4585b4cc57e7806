import { spawnSync } from "node:child_process";
import { median } from "../studies/study.js";

export interface Run<Output> {
  output: Output;
  /** Of the whole process. */
  wallSeconds: number;
  peakMegabytes: number;
}

/** What mfgcast and the peer both print of a solve. */
export interface Solved {
  status: string;
  iterations: number;
  seconds: number;
  J: number;
}

// Each process ends by writing its own peak memory, in kilobytes, as the last line of stderr. On Linux getrusage would
// count that of the parent too, so the process's status comes first.
const NODE_PEAK = `data:text/javascript,${encodeURIComponent(`
import { existsSync, readFileSync } from "node:fs";
const status = "/proc/self/status";
const peak = () => existsSync(status) ? /VmHWM:\\s*(\\d+)/.exec(readFileSync(status, "utf8"))[1] : process.resourceUsage().maxRSS;
process.on("exit", () => console.error("\\n" + peak()));`)}`;
const PYTHON_PEAK = `
import os, re, resource, runpy, sys
sys.argv = sys.argv[1:]
sys.dont_write_bytecode = True
sys.path.insert(0, os.path.dirname(sys.argv[0]))
runpy.run_path(sys.argv[0], run_name="__main__")
status = "/proc/self/status"
print(re.search(r"VmHWM:\\s*(\\d+)", open(status).read())[1] if os.path.exists(status) else resource.getrusage(resource.RUSAGE_SELF).ru_maxrss, file=sys.stderr)`;

export function runProcess(command: string, args: string[], env: NodeJS.ProcessEnv = process.env): Run<string> {
  const began = performance.now();
  const { status, stdout, stderr, error } = spawnSync(command, args, { env, encoding: "utf8", maxBuffer: 2 ** 30 });
  const wallSeconds = (performance.now() - began) / 1000;
  // A solve that ends without converging exits with 1, and says so in its result.
  if (status !== 0 && !(status === 1 && stdout.startsWith("{")))
    throw new Error(`${command} ${args.slice(-3).join(" ")} failed: ${error ?? stderr}`);
  return { output: stdout, wallSeconds, peakMegabytes: Number(stderr.trim().split("\n").at(-1)) / 1024 };
}

function parsed<Output>(run: Run<string>): Run<Output> {
  return { ...run, output: JSON.parse(run.output) };
}

export function runMfgcast<Output>(main: string, ...args: string[]): Run<Output> {
  return parsed(runProcess(process.execPath, ["--import", NODE_PEAK, main, ...args, "--json"]));
}

/** The peer gets OpenBLAS's own choice of kernels, whatever the environment pins. */
export function runPython<Output = Solved>(python: string, script: string, ...args: string[]): Run<Output> {
  const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !name.startsWith("OPENBLAS_")));
  return parsed(runProcess(python, ["-c", PYTHON_PEAK, script, ...args], env));
}

export function runPeer<Output = Solved>(script: string, ...args: string[]): Run<Output> {
  return runPython(process.env.PYTHON ?? "/usr/bin/python3", script, ...args);
}

/** Runs the contenders in turn, so that a change in the machine's load falls on all, and keeps each one's median run. */
export function sideBySide<Each>(rounds: number, contenders: (() => Each)[], time: (run: Each) => number): Each[] {
  const results = Array.from({ length: rounds }, () => contenders.map((run) => run()));
  return contenders.map((_, index) => {
    const runs = results.map((round) => round[index]);
    const middle = median(runs.map(time));
    return runs.find((run) => time(run) === middle) ?? runs[0];
  });
}
