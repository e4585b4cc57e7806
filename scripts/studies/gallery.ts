import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import type { GeneralSpec } from "../../src/problem/spec.js";
import { profileChart } from "../../src/report/solution/profiles.js";
import { nearestLevels } from "../../src/report/solution/view.js";
import { toSvg } from "../../src/report/svg.js";
import { solve } from "../../src/solver/solve.js";
import { ROOT } from "../build/cli.js";
import type { Study } from "./study.js";

/** The pictures of docs/gallery.md. */
export const gallery: Study = async () => {
  const [folder, files] = [join(ROOT, "examples/gallery"), {} as Record<string, string>];
  for (const name of readdirSync(folder)) {
    const solution = await solve(JSON.parse(readFileSync(join(folder, name), "utf8")) as GeneralSpec);
    const levels = nearestLevels(solution.t, [0, 0.5, 1]);
    files[name.replace(".json", ".svg")] = await toSvg(profileChart(solution, "m", { levels }));
  }
  return files;
};
