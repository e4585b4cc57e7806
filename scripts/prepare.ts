// npm runs this on `npm ci`, on `npm pack` and on an install from a git URL, which all need a build. It also runs it
// for `npx mfgcast` in a checkout, which should not wait for another.
import { existsSync } from "node:fs";

// The schema is the last thing that a build writes.
const built = existsSync(new URL("../dist/problem.schema.json", import.meta.url));
if (!(built && process.env.npm_command === "exec")) await import("./build.js");
