// Usage: npm run build:simd. Rewrites src/numerics/simd-binary.ts after a change to kernel.ts.
import { writeFile } from "node:fs/promises";
import { assembleKernel } from "./kernel.js";

await writeFile(
  new URL("../../src/numerics/simd-binary.ts", import.meta.url),
  `// Written by \`npm run build:simd\` from scripts/simd/kernel.ts.
export const SIMD_BINARY: string =
  "${await assembleKernel()}";
`,
);
