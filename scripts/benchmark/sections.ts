import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { seededRandom } from "../../src/common/random.js";
import { fieldErrors } from "../../src/experiments/accuracy.js";
import { exactSolution } from "../../src/experiments/exact.js";
import type { Solution } from "../../src/solver/types.js";
import { table } from "../studies/study.js";
import { type Run, runMfgcast, runPeer, runProcess, type Solved, sideBySide } from "./processes.js";

export interface Setting {
  /** The built command line. */
  main: string;
  /** The folder with peer/, problems/ and data/. */
  shared: string;
  scratch: string;
}

export const ROUNDS = 5;
const TESTS = ["test-1.1", "test-1.2", "test-2.1", "test-2.2", "test-3.1"];

const solveSeconds = ({ output }: Run<Solved>): number => output.seconds;
const wallSeconds = (run: Run<unknown>): number => run.wallSeconds;

export function againstPeer({ main, shared, scratch }: Setting): string[] {
  const peer = join(shared, "peer/scipy_peer.py");
  const problem = (name: string): string => join(shared, `problems/${name}.json`);
  const rows = [...TESTS, "fine-2.2"].map((name) => {
    const contenders = [() => runMfgcast<Solved>(main, "solve", problem(name)), () => runPeer(peer, problem(name))];
    const [ours, theirs] = sideBySide(ROUNDS, contenders, solveSeconds);
    writeFileSync(join(scratch, "result.json"), JSON.stringify(ours.output));
    const ratio = runPeer(peer, problem(name), "--at", join(scratch, "result.json")).output.J / theirs.output.J;
    if (!(ratio <= 1.0001)) throw new Error(`${name}: J is ${ratio} times the peer's, so the times do not compare.`);
    return { name, ours, theirs, ratio };
  });
  const small = rows.slice(0, TESTS.length);
  const total = (side: "ours" | "theirs"): number => small.reduce((sum, row) => sum + solveSeconds(row[side]), 0);
  return [
    "## Against SciPy",
    "The peer is Gauss-Newton on LAPACK's banded Cholesky, minimising the same J from the same start. It also " +
      "evaluates J at our fields. The tests have 21 × 11 nodes, and fine-2.2 has 101 × 51.",
    table(
      rows.map(({ name, ours, theirs, ratio }) => ({
        Problem: name,
        "Times faster": solveSeconds(theirs) / solveSeconds(ours),
        "J ÷ peer's": ratio.toFixed(6),
        Seconds: solveSeconds(ours),
        "Peer's seconds": solveSeconds(theirs),
        Steps: ours.output.iterations,
        "Peer's steps": theirs.output.iterations,
        "Peak MB": ours.peakMegabytes,
        "Peer's MB": theirs.peakMegabytes,
      })),
    ),
    `Summed over the five tests, mfgcast is **${(total("theirs") / total("ours")).toFixed(1)} times faster**. ` +
      "A ratio of J below 1 is a lower local minimum.",
    "The peer's dense BFGS, stopped by the paper's rule, stands in for `fmincon`. It does not reach equal J, and " +
      "fine-2.2 is too large for it. One run each:",
    table(
      small.map(({ name, ours }) => {
        const { output } = runPeer(peer, problem(name), "--bfgs");
        return {
          Problem: name,
          "Its time ÷ ours": output.seconds / solveSeconds(ours),
          "Its J ÷ ours": output.J / ours.output.J,
        };
      }),
    ),
  ];
}

export function scaling({ main, scratch }: Setting): string[] {
  const cases = [
    { grid: { space: [41], time: 21 } },
    { grid: { space: [101], time: 51 } },
    { grid: { space: [505], time: 102 } },
    { grid: { space: [41, 41], time: 21 }, horizon: 0.5 },
  ].map(exactSolution);
  const contenders = cases.map(({ problem }, index) => {
    const file = join(scratch, `exact-${index}.json`);
    writeFileSync(file, JSON.stringify(problem));
    return () => runMfgcast<Solution>(main, "solve", file);
  });
  const runs = sideBySide(ROUNDS, contenders, solveSeconds);
  const [, base, tenfold] = runs;
  return [
    "## Size and dimension",
    "The [exact solution](../docs/method.md#how-it-is-checked) with A = 0.05 and B = 0.5, under `robust`. T is 1, and " +
      "0.5 in two dimensions. Errors are relative, in L2.",
    table(
      runs.map(({ output, peakMegabytes }, index) => {
        const { u, m } = fieldErrors(output, cases[index].truth);
        const { space, time } = cases[index].problem.grid;
        const Nodes = [...space, time].join(" × ");
        return {
          Nodes,
          Seconds: output.seconds,
          Steps: output.iterations,
          "Peak MB": peakMegabytes,
          "Error of u": u,
          "Error of m": m,
        };
      }),
    ),
    `Ten times the unknowns, from 101 × 51 to 505 × 102, cost **${(solveSeconds(tenfold) / solveSeconds(base)).toFixed(1)} ` +
      `times the time** and ${(tenfold.peakMegabytes / base.peakMegabytes).toFixed(1)} times the memory.`,
  ];
}

function simulateRecords(count: number, days: number): string {
  const { normal } = seededRandom(1);
  const lines = Array.from({ length: count }, (_, i) => {
    const date = new Date(Date.UTC(2024, 0, 1) + (i / count) * days * 86_400_000);
    return `${date.toISOString()},${Math.tanh(0.5 * normal()).toFixed(4)}`;
  });
  return `date,score\n${lines.join("\n")}\n`;
}

export function commands({ main, shared, scratch }: Setting): string[] {
  const tweets = join(shared, "data/covid-tweets.csv");
  const records = join(scratch, "records.csv");
  writeFileSync(records, simulateRecords(1_000_000, 365));
  const contenders = {
    "`forecast`, 121,770 tweets": () => runMfgcast(main, "forecast", tweets),
    "`backtest`, the same": () => runMfgcast(main, "backtest", tweets),
    "`forecast`, a million simulated records": () => runMfgcast(main, "forecast", records),
  };
  const runs = sideBySide(ROUNDS, Object.values(contenders), wallSeconds);
  const starts = [
    ["-e", ""],
    [main, "--help"],
  ].map((args) => () => runProcess(process.execPath, args));
  const [bare, help] = sideBySide(21, starts, wallSeconds);
  return [
    "## Whole commands",
    "From the start of the process to its end. The tweets are [credited here](skill/README.md#data).",
    table(
      Object.keys(contenders).map((Command, i) => ({
        Command,
        Seconds: runs[i].wallSeconds,
        "Peak MB": runs[i].peakMegabytes,
      })),
    ),
    `\`mfgcast --help\` takes ${(help.wallSeconds / bare.wallSeconds).toFixed(1)} times as long as bare Node.`,
  ];
}
