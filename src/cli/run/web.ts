import { once } from "node:events";
import { fileURLToPath } from "node:url";
import type { Outcome } from "../command.js";
import { serveApp } from "../server.js";
import { print } from "../terminal.js";

/** The bundled command line is in dist/cli, and the app beside it. */
const APP_FOLDER = fileURLToPath(new URL("../web", import.meta.url));

export async function runWeb(port: number, signal: AbortSignal): Promise<Outcome> {
  const { url, close } = await serveApp(APP_FOLDER, port);
  await print(`mfgcast is at ${url}\nOpen that address in a browser. Ctrl-C stops the server.`);
  if (!signal.aborted) await once(signal, "abort");
  await close();
  return { json: null, text: "" };
}
