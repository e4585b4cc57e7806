import { once } from "node:events";
import { existsSync } from "node:fs";
import { readdir, readFile } from "node:fs/promises";
import { createServer, type IncomingMessage, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { extname, join, relative, sep } from "node:path";
import { InputError } from "../common/errors.js";
import { CONTENT_SECURITY_POLICY } from "../web/policy.js";
import { explainSystemError } from "./system-error.js";

const HOST = "127.0.0.1";
const PLAIN_TEXT = "text/plain; charset=utf-8";
const TYPES: Record<string, string> = {
  ".html": "text/html; charset=utf-8",
  ".js": "text/javascript; charset=utf-8",
  ".css": "text/css; charset=utf-8",
  ".svg": "image/svg+xml",
  ".wasm": "application/wasm",
};
const HEADERS = {
  "Content-Security-Policy": `${CONTENT_SECURITY_POLICY}; frame-ancestors 'none'`,
  "X-Content-Type-Options": "nosniff",
  "Cache-Control": "no-cache",
};

export interface AppServer {
  url: string;
  close(): Promise<void>;
}

/** The app's files by URL path. Requests are answered from here, so no request can name any other file. */
async function loadFiles(folder: string): Promise<Map<string, Buffer>> {
  if (!existsSync(join(folder, "index.html"))) {
    throw new InputError(`The browser app is not in ${folder}. Build it with \`npm run build\`, or reinstall mfgcast.`);
  }
  const files = new Map<string, Buffer>();
  for (const entry of await readdir(folder, { recursive: true, withFileTypes: true })) {
    const path = join(entry.parentPath, entry.name);
    if (entry.isFile()) files.set(`/${relative(folder, path).replaceAll(sep, "/")}`, await readFile(path));
  }
  return files;
}

function answer(files: Map<string, Buffer>, { method, url = "" }: IncomingMessage, response: ServerResponse): void {
  const send = (status: number, type: string, body: Buffer | string): void => {
    response.writeHead(status, { ...HEADERS, "Content-Type": type, "Content-Length": Buffer.byteLength(body) });
    response.end(body);
  };
  const path = url.split("?")[0].replace(/^\/$/, "/index.html");
  const content = files.get(path);
  if (method !== "GET" && method !== "HEAD") {
    response.setHeader("Allow", "GET, HEAD");
    send(405, PLAIN_TEXT, "Method not allowed\n");
  } else if (content) {
    send(200, TYPES[extname(path)] ?? PLAIN_TEXT, content);
  } else {
    send(404, PLAIN_TEXT, "Not found\n");
  }
}

/** Serves the built app in `folder` to this computer alone. */
export async function serveApp(folder: string, port: number): Promise<AppServer> {
  const files = await loadFiles(folder);
  const server = createServer((request, response) => answer(files, request, response));
  try {
    await once(server.listen(port, HOST), "listening");
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== "EADDRINUSE") throw explainSystemError(error, `use port ${port}`);
    throw new InputError(`Port ${port} is in use. Choose another with --port, or any free one with --port 0.`);
  }
  const bound = server.address() as AddressInfo;
  return {
    url: `http://${bound.address}:${bound.port}/`,
    async close() {
      server.close().closeAllConnections();
      await once(server, "close");
    },
  };
}
