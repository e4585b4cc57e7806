import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync } from "node:fs";
import { join } from "node:path";
import { exactSolution } from "../../src/experiments/exact.js";
import { flatten } from "../../src/experiments/nodes.js";
import { randomGame } from "../../src/experiments/test-bed/games.js";
import { surveyed } from "../../src/experiments/test-bed/surveys.js";
import { relativeDistance } from "../../src/numerics/vectors.js";
import type { ProblemSpec } from "../../src/problem/spec.js";
import type { Solution } from "../../src/solver/types.js";
import { ROOT } from "../build/cli.js";
import { table } from "../studies/study.js";
import { type Run, runMfgcast, runProcess, sideBySide } from "./processes.js";
import { bundled, FEW_ROUNDS, MANY_ROUNDS, ROUNDS, type Setting, TESTS, wallSeconds, written } from "./setting.js";

export const BASELINE = "7a9bd80";

/** Builds the baseline from the repository's history in a folder, unless it is built there. */
export function buildBaseline(folder: string): string {
  if (existsSync(join(folder, "dist/cli/main.js"))) return folder;
  mkdirSync(folder, { recursive: true });
  execFileSync("tar", ["-x", "-C", folder], {
    input: execFileSync("git", ["archive", BASELINE], { cwd: ROOT, maxBuffer: 2 ** 30 }),
  });
  execFileSync("npm", ["ci"], { cwd: folder, stdio: "ignore" });
  return folder;
}

const EQUILIBRIUM: ProblemSpec = {
  horizon: 1,
  grid: { space: [81, 65], time: 41 },
  diffusion: 0.1,
  kernel: 0,
  crowding: "-0.3 * m",
  source: "0.3 * sin(pi * x1 / 2) * cos(pi * x2)",
  terminal: "0.3 * exp(-3 * ((x1 - 0.4)^2 + (x2 + 0.3)^2))",
  m0: "0.1 + exp(-6 * ((x1 + 0.3)^2 + (x2 - 0.2)^2))",
};

interface Comparison extends Record<string, string | number> {
  "Times faster": number;
}

function compare({ main, release }: Setting, Command: string, args: string[], rounds: number): Comparison {
  const contenders = [main, join(release, "dist/cli/main.js")].map(
    (each) => () => runMfgcast<Partial<Solution>>(each, ...args),
  );
  const [now, then]: Run<Partial<Solution>>[] = sideBySide(rounds, contenders, wallSeconds);
  const [m, before] = [now, then].map(({ output }) => output.m && flatten(output.m));
  return {
    Command,
    "Times faster": then.wallSeconds / now.wallSeconds,
    Seconds: now.wallSeconds,
    "Peak MB": now.peakMegabytes,
    "Baseline's MB": then.peakMegabytes,
    "m differs by": m && before ? relativeDistance(m, before).toExponential(0) : "another model",
  };
}

export async function againstBaseline(setting: Setting): Promise<string[]> {
  const { problem, strength, shape } = surveyed(await randomGame(1, { space: [21], time: 31 }), {
    surveys: 21,
    people: 20_000,
    seed: 1,
  });
  const unknowns = { nu: 1.5 * problem.diffusion, kappa: 0.5 * strength };
  const problems: Record<string, ProblemSpec> = {
    "A forecast from u0, 769 × 161": exactSolution({ grid: { space: [769], time: 161 } }).problem,
    "A forecast from u0, 65 × 49 × 25": exactSolution({ grid: { space: [65, 49], time: 25 }, horizon: 0.5 }).problem,
    "An equilibrium, 81 × 65 × 41": EQUILIBRIUM,
    "Two unknowns from 21 surveys": { ...problem, diffusion: "nu", kernel: `kappa * ${shape}`, unknowns },
  };
  const panel = [
    "backtest",
    join(setting.shared, "data/panel-watchers-regions.csv"),
    "--by",
    "group",
    "--origins",
    "60",
  ];
  const long = [
    ...Object.entries(problems).map(([name, each]) =>
      compare(setting, name, ["solve", written(setting, "long.json", each)], ROUNDS),
    ),
    compare(setting, "`backtest --by group --origins 60`, regions", panel, ROUNDS),
  ];
  const short = [
    ...TESTS.map((name) =>
      compare(setting, name, ["solve", join(setting.shared, `problems/${name}.json`)], MANY_ROUNDS),
    ),
    compare(setting, "`forecast`, the sample", ["forecast", join(ROOT, "examples/sample.csv")], MANY_ROUNDS),
    compare(
      setting,
      "`forecast`, economy watchers",
      ["forecast", join(setting.shared, "data/economy-watchers.csv")],
      MANY_ROUNDS,
    ),
    compare(setting, "`forecast`, 121,770 tweets", ["forecast", join(setting.shared, "data/covid-tweets.csv")], ROUNDS),
  ];
  const mean = Math.exp(long.reduce((total, row) => total + Math.log(row["Times faster"]), 0) / long.length);
  return [
    `## Whole commands, against ${BASELINE}`,
    "From the start of the process to its end, with `--json`. The data are [credited here](skill/README.md#data).",
    table(long),
    `In the geometric mean these are **${mean.toFixed(1)} times faster**. The short commands:`,
    table(short),
  ];
}

/** Prints the least of many times, in milliseconds, for the source in a folder. */
const hotLoop = (imports: Record<string, string>): string => `
${Object.entries(imports)
  .map(([name, file]) => `import { ${name} } from "./src/functional/${file}.ts";`)
  .join("\n")}
const objective = createObjective({ horizon: 1, grid: { space: [401], time: 201 }, u0: "cos(x)", m0: "1 + x / 3", f: "x * t", method: "paper" });
const fields = new Float64Array(2 * 401 * 201).map((_, i) => 1 + Math.sin(i) / 100);
const [functional, analytic, copy] = [new CompiledFunctional(objective), new AnalyticGradient(objective), fields.slice()];
const least = (work) => Math.min(...Array.from({ length: 40 }, () => { const began = performance.now(); work(); return performance.now() - began; }));
console.log(JSON.stringify({ both: least(() => functional.at(fields).gradient()), analytic: least(() => analytic.at(fields)), copy: least(() => copy.set(fields)) }));`;

export function gradientSpeed(setting: Setting): string[] {
  const contenders = Object.entries({ [ROOT]: "analytic/gradient", [setting.release]: "analytic" }).map(
    ([resolveDir, analytic], index) => {
      const contents = hotLoop({
        createObjective: "objective",
        CompiledFunctional: "compiled",
        AnalyticGradient: analytic,
      });
      const file = bundled(setting, `hot-${index}`, contents, resolveDir);
      return (): Record<"both" | "analytic" | "copy", number> =>
        JSON.parse(runProcess(process.execPath, [file]).output);
    },
  );
  const [now, then] = sideBySide(FEW_ROUNDS, contenders, ({ both }) => both);
  const rows = {
    "Compiled, J and its gradient": now.both,
    [`The same at ${BASELINE}`]: then.both,
    "The analytic gradient alone": now.analytic,
    "One copy of the fields": now.copy,
  };
  return [
    "## The hot loop",
    "On 401 × 201 nodes under `paper`, the least of 40 times.",
    table(
      Object.entries(rows).map(([What, Milliseconds]) => ({
        What,
        Milliseconds,
        "÷ the first": Milliseconds / now.both,
      })),
    ),
    `Reading the fields and writing a gradient cannot take less than one copy, so the loop is **${(now.both / now.copy).toFixed(0)} times from the ` +
      "bandwidth of the cache** that holds them. It makes several passes, and copies its arguments and results.",
    "In a profile of the forecast on 65 × 49 × 25 nodes, J and its gradient take under a tenth of the command. The Hessian's " +
      "products take a sixth: each moves about 100 MB through the cache, at some 20 GB/s. Applying the preconditioner takes a " +
      "sixth, building it as much, tracing and compiling a seventh, and garbage collection a twelfth. Much of the rest is " +
      "starting, printing and touching fresh memory. A fit spends half its time assembling and factoring the matrices of its " +
      "marginal likelihood. During the first second the JIT compiler keeps a second core busy, so on two cores a second " +
      "thread pays only for longer work.",
  ];
}
