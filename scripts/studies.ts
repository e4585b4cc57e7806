import { buildScratchCli } from "./build/scratch.js";
import { writeResults } from "./results.js";
import { convexity } from "./studies/convexity.js";
import { gallery } from "./studies/gallery.js";
import { gradients } from "./studies/gradients.js";
import { noise } from "./studies/noise.js";
import { optimizers } from "./studies/optimizers.js";
import { paper } from "./studies/paper.js";
import { Cli, type Study } from "./studies/study.js";
import { surveys } from "./studies/surveys.js";
import { testBed } from "./studies/test-bed.js";
import { weight } from "./studies/weight.js";

const STUDIES: Record<string, Study> = {
  paper,
  gallery,
  gradients,
  optimizers,
  weight,
  convexity,
  noise,
  "test-bed": testBed,
  surveys,
};

const names = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(STUDIES);
const unknown = names.find((name) => !Object.hasOwn(STUDIES, name));
if (unknown) throw new Error(`There is no study "${unknown}". Choose from ${Object.keys(STUDIES).join(", ")}.`);

const build = await buildScratchCli();
try {
  for (const name of names) {
    const began = performance.now();
    writeResults(name === "paper" || name === "gallery" ? name : "studies", await STUDIES[name](new Cli(build.main)));
    console.log(`${name}: ${Math.round((performance.now() - began) / 1000)} s`);
  }
} finally {
  await build.remove();
}
