// Usage: npm run benchmark [-- FOLDER]. Rebuilds results/benchmark.md from the SciPy peer, the reference problems and
// the data in FOLDER (../shared). PYTHON names an interpreter with SciPy 1.12 or later, CASADI_PYTHON one with CasADi.
// BASELINE_FOLDER keeps the build of the earlier release from one run to the next.
import { join } from "node:path";
import { reading } from "./benchmark/reading.js";
import { againstBaseline, buildBaseline, gradientSpeed } from "./benchmark/release.js";
import { againstIpopt, againstPeer, scaling } from "./benchmark/sections.js";
import { FEW_ROUNDS, MANY_ROUNDS } from "./benchmark/setting.js";
import { equilibria, generalGames, hardProblems } from "./benchmark/solver.js";
import { ROOT } from "./build/cli.js";
import { buildScratchCli } from "./build/scratch.js";
import { writeResults } from "./results.js";
import { HARDWARE } from "./studies/study.js";

const build = await buildScratchCli();
try {
  const release = buildBaseline(process.env.BASELINE_FOLDER ?? join(build.folder, "baseline"));
  const setting = {
    main: build.main,
    release,
    shared: process.argv[2] ?? join(ROOT, "../shared"),
    scratch: build.folder,
  };
  const parts = [
    "# Speed and memory",
    `\`npm run benchmark\` rebuilds this page. Measured on ${HARDWARE}. Each figure is the median of ${FEW_ROUNDS} to ${MANY_ROUNDS} fresh ` +
      "processes with default flags, run in turn with their rivals. The seconds of a solve run from the parsed problem " +
      "to the fields, so they leave out imports but include the JIT compiler's warm-up.",
  ];
  const sections = [
    againstBaseline,
    gradientSpeed,
    againstPeer,
    againstIpopt,
    scaling,
    generalGames,
    equilibria,
    hardProblems,
    reading,
  ];
  for (const section of sections) {
    const found = await section(setting);
    console.log(found.join("\n\n"));
    parts.push(...found);
  }
  const report = parts.join("\n\n");
  writeResults(".", { "benchmark.md": `${report}\n` });
} finally {
  await build.remove();
}
