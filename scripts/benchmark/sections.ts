import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { fieldErrors } from "../../src/experiments/accuracy.js";
import { exactSolution } from "../../src/experiments/exact.js";
import type { Solution } from "../../src/solver/types.js";
import { table } from "../studies/study.js";
import { runMfgcast, runPeer, runPython, type Solved, sideBySide } from "./processes.js";

import { FEW_ROUNDS, ROUNDS, type Setting, solveSeconds, TESTS, written } from "./setting.js";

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
        "…as a whole process": theirs.wallSeconds / ours.wallSeconds,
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
  ];
}

export function scaling(setting: Setting): string[] {
  const cases = [
    { grid: { space: [41], time: 21 } },
    { grid: { space: [101], time: 51 } },
    { grid: { space: [501], time: 200 } },
    { grid: { space: [2000], time: 500 } },
    { grid: { space: [41, 41], time: 21 }, horizon: 0.5 },
    { grid: { space: [73, 57], time: 24 }, horizon: 0.5 },
    { grid: { space: [161, 121], time: 51 }, horizon: 0.5 },
  ].map(exactSolution);
  const contenders = cases.map(({ problem }, index) => {
    const file = written(setting, `exact-${index}.json`, problem);
    return () => runMfgcast<Solution>(setting.main, "solve", file);
  });
  const runs = sideBySide(FEW_ROUNDS, contenders, solveSeconds);
  const growth = (base: number, tenfold: number): string =>
    `**${(solveSeconds(runs[tenfold]) / solveSeconds(runs[base])).toFixed(1)} times the time** and ` +
    `${(runs[tenfold].peakMegabytes / runs[base].peakMegabytes).toFixed(1)} times the memory`;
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
    `From a hundred thousand nodes to a million takes ${growth(2, 3)} in one dimension, and ${growth(5, 6)} in two.`,
  ];
}

/** `CASADI_PYTHON` names an interpreter that has CasADi. */
export function againstIpopt({ main, shared }: Setting): string[] {
  const python = process.env.CASADI_PYTHON;
  if (!python) return ["## Against IPOPT", "Not measured, as `CASADI_PYTHON` was not set."];
  const rows = TESTS.map((name) => {
    const file = join(shared, `problems/${name}.json`);
    const contenders = [
      () => runMfgcast<Solved>(main, "solve", file),
      () => runPython(python, join(shared, "peer/ipopt_peer.py"), file),
    ];
    const [ours, theirs] = sideBySide(FEW_ROUNDS, contenders, solveSeconds);
    return {
      Problem: name,
      "Times faster": solveSeconds(theirs) / solveSeconds(ours),
      "…as a whole process": theirs.wallSeconds / ours.wallSeconds,
      "J ÷ IPOPT's": (ours.output.J / theirs.output.J).toFixed(6),
    };
  });
  return ["## Against IPOPT", "The same J, differentiated by CasADi, with the exact Hessian.", table(rows)];
}
