import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fieldErrors } from "../../src/experiments/accuracy.js";
import { exactSolution } from "../../src/experiments/exact.js";
import { flatten } from "../../src/experiments/nodes.js";
import { addConstant, relativeDistance, sum } from "../../src/numerics/vectors.js";
import type { ProblemSpec } from "../../src/problem/spec.js";
import { solve } from "../../src/solver/solve.js";
import type { Fields, Solution } from "../../src/solver/types.js";
import { median, table } from "../studies/study.js";
import { type Run, runMfgcast, runPeer, type Solved, sideBySide } from "./processes.js";
import { FEW_ROUNDS as ROUNDS, type Setting, solveSeconds as seconds, written } from "./setting.js";

function read(folder: string, name: string): ProblemSpec {
  return JSON.parse(readFileSync(join(folder, name), "utf8"));
}

function solver(setting: Setting, name: string, problem: ProblemSpec): () => Run<Solution> {
  const file = written(setting, name, problem);
  return () => runMfgcast<Solution>(setting.main, "solve", file);
}

function everyOther({ u, m }: Fields): Fields {
  const thin = <Each>(values: Each[]): Each[] => values.filter((_, i) => i % 2 === 0);
  return { u: thin(u as number[][]).map(thin), m: thin(m as number[][]).map(thin) };
}

export async function equilibria(setting: Setting): Promise<string[]> {
  const [folder, peer] = [join(setting.shared, "games"), join(setting.shared, "peer/classical.py")];
  const rows = [];
  for (const name of readdirSync(folder).sort()) {
    const on = (cells: number): ProblemSpec => ({
      ...read(folder, name),
      grid: { space: [cells + 1], time: cells / 2 + 1 },
    });
    const truth = runPeer<Fields>(peer, written(setting, "medium.json", on(80)), "4").output;
    const [coarse, fine] = [
      fieldErrors(await solve(on(40)), everyOther(truth)),
      fieldErrors(await solve(on(80)), truth),
    ];
    const contenders = [
      solver(setting, "fine.json", on(400)),
      () => runPeer<Solved>(peer, join(setting.scratch, "fine.json")),
    ];
    const [ours, theirs] = sideBySide<Run<Pick<Solved, "seconds" | "status">>>(ROUNDS, contenders, seconds);
    if (ours.output.status !== "converged") throw new Error(`${name} did not converge, so the times do not compare.`);
    rows.push({
      Game: name.replace(".json", ""),
      "Error of u": fine.u,
      "Error of m": fine.m,
      Order: Math.log2((coarse.u + coarse.m) / (fine.u + fine.m)).toFixed(2),
      "Time ÷ peer's": seconds(ours) / seconds(theirs),
      Seconds: seconds(ours),
    });
  }
  return [
    "## Equilibria",
    "The peer marches the two equations with LAPACK and Anderson mixing. Errors are relative, in L2, at 81 × 41 against the " +
      `peer on a grid four times finer. The order is from 41 × 21 to there. Times are at 401 × 201, the median of ${ROUNDS}.`,
    table(rows),
    `The median time is **${median(rows.map((row) => row["Time ÷ peer's"])).toFixed(2)} of the peer's**.`,
  ];
}

export function hardProblems(setting: Setting): string[] {
  const folder = join(setting.shared, "hard");
  const rows = readdirSync(folder)
    .filter((name) => name.startsWith("slow-"))
    .sort()
    .map((name) => {
      const problem = read(folder, name);
      const smooth = exactSolution({ grid: problem.grid, horizon: 1 / problem.grid.space.length }).problem;
      const [hard, easy] = sideBySide(
        ROUNDS,
        [solver(setting, name, problem), solver(setting, "smooth.json", smooth)],
        seconds,
      );
      const { status, iterations } = hard.output;
      return {
        Problem: name.replace(".json", ""),
        Status: status,
        Steps: iterations,
        Seconds: seconds(hard),
        "÷ a smooth one": seconds(hard) / seconds(easy),
      };
    });
  return [
    "## Hard problems",
    "Densities that touch zero, and a drift with no solution up to T, against the exact solution on the same grid.",
    table(rows),
  ];
}

export function generalGames(setting: Setting): string[] {
  const folder = join(setting.shared, "general");
  const names = readdirSync(folder).filter((name) => /^[^.]+\.json$/.test(name));
  const rows = names.sort().map((name) => {
    const expected: Record<"u" | "m", number[][][]> = JSON.parse(
      readFileSync(join(folder, name.replace(".", ".expected.")), "utf8"),
    );
    const ours = runMfgcast<Solution>(setting.main, "solve", join(folder, name));
    const theirs = runPeer(join(setting.shared, "peer/general_peer.py"), join(folder, name));
    const { populations = [ours.output], problem } = ours.output;
    const errorOf = (field: "u" | "m"): number => {
      const [found, truth] = [
        flatten(populations.map((each) => everyOther(everyOther(each))[field])),
        flatten(expected[field]),
      ];
      const isFree = field === "u" && (problem.stationary || problem.target);
      return relativeDistance(addConstant(found, isFree ? (sum(truth) - sum(found)) / found.length : 0), truth);
    };
    return {
      Game: name.replace(".json", ""),
      "Error of u": errorOf("u"),
      "Error of m": errorOf("m"),
      Seconds: seconds(ours),
      "Peer's seconds": seconds(theirs),
    };
  });
  const total = (key: "Seconds" | "Peer's seconds"): number => sum(Float64Array.from(rows, (row) => row[key]));
  return [
    "## General games",
    "The peer is Newton's method with sparse LU. Errors are relative, in L2, against its extrapolation from finer grids. One run each.",
    table(rows),
    `In sum they take **${(total("Seconds") / total("Peer's seconds")).toFixed(2)} of the peer's time**.`,
  ];
}
