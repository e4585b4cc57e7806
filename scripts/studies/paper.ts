import { mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { Study } from "./study.js";

/** What `mfgcast paper --out` writes. */
export const paper: Study = async (cli) => {
  const out = mkdtempSync(join(tmpdir(), "mfgcast-paper-"));
  try {
    cli.json(["paper", "--out", out], {});
    return Object.fromEntries(readdirSync(out).map((name) => [name, readFileSync(join(out, name), "utf8")]));
  } finally {
    rmSync(out, { recursive: true });
  }
};
