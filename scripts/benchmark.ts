// Usage: npm run benchmark [-- FOLDER]. Rebuilds results/benchmark.md from the SciPy peer, the reference problems and
// the data in FOLDER (../shared). PYTHON names an interpreter that has SciPy.
import { join } from "node:path";
import { writeFiles } from "../src/cli/out-folder.js";
import { againstPeer, commands, ROUNDS, scaling } from "./benchmark/sections.js";
import { equilibria, hardProblems, histories } from "./benchmark/solver.js";
import { ROOT } from "./build/cli.js";
import { buildScratchCli } from "./build/scratch.js";
import { HARDWARE } from "./studies/study.js";

const build = await buildScratchCli();
try {
  const setting = { main: build.main, shared: process.argv[2] ?? join(ROOT, "../shared"), scratch: build.folder };
  const parts = [
    "# Speed and memory",
    `\`npm run benchmark\` rebuilds this page. Measured on ${HARDWARE}. Each figure is the median of ${ROUNDS} fresh ` +
      "processes with default flags, run in turn with their rivals. The seconds of a solve run from the parsed problem " +
      "to the fields, so they leave out imports but include the JIT compiler's warm-up.",
  ];
  for (const section of [againstPeer, scaling, equilibria, hardProblems, histories, commands])
    parts.push(...(await section(setting)));
  const report = parts.join("\n\n");
  writeFiles(join(ROOT, "results"), { "benchmark.md": `${report}\n` });
  console.log(report);
} finally {
  await build.remove();
}
