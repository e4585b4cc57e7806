import { once } from "node:events";
import { mkdirSync, writeFileSync } from "node:fs";
import { get } from "node:http";
import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, inject, it } from "vitest";
import { serveApp } from "../../src/cli/server.js";
import { mfgcast, scratchFolder, start } from "./run.js";

describe("mfgcast web", () => {
  let server: ReturnType<typeof start>;
  let url: URL;

  // A small app beside the command line; the browser and package tests serve the real one.
  beforeAll(async () => {
    const app = join(inject("cli"), "../../web");
    mkdirSync(join(app, "assets"), { recursive: true });
    writeFileSync(join(app, "index.html"), "<p>the app</p>");
    writeFileSync(join(app, "assets/solver.wasm"), "binary");
    writeFileSync(join(app, "../private.txt"), "not the app");
    server = start(["web", "--port", "0"]);
    const [line] = await once(server.child.stdout, "data");
    url = new URL(line.match(/http:\S+/)[0]);
  });
  afterAll(() => void server.child.kill());

  /** Unlike fetch, this sends the path as it is written. */
  async function statusOf(path: string): Promise<number> {
    const [response] = await once(get({ host: url.hostname, port: url.port, path }), "response");
    return response.resume().statusCode;
  }

  it("serves the app on 127.0.0.1, with its types and its policy", async () => {
    expect(url.hostname).toBe("127.0.0.1");
    const page = await fetch(`${url}?from=mail`);
    expect(await page.text()).toBe("<p>the app</p>");
    expect(page.headers.get("content-security-policy")).toContain("default-src 'none'");
    expect((await fetch(`${url}assets/solver.wasm`)).headers.get("content-type")).toBe("application/wasm");
  });

  it.each([
    "/../private.txt",
    "/%2e%2e/private.txt",
    "/assets/../../private.txt",
    "/..\\private.txt",
    "/assets/",
    "/%",
  ])("does not serve %s", async (path) => expect(await statusOf(path)).toBe(404));

  it("takes no uploads", async () => {
    expect((await fetch(url, { method: "POST", body: "data" })).status).toBe(405);
  });

  it("says that a port is in use, or is no port", async () => {
    const busy = await mfgcast(["web", "--port", url.port]);
    expect(busy).toMatchObject({ code: 2, stderr: expect.stringContaining(`Port ${url.port} is in use`) });
    const wrong = await mfgcast(["web", "--port", "70000"]);
    expect(wrong).toMatchObject({ code: 2, stderr: expect.stringContaining("0 to 65535") });
  });

  it("stops on Ctrl-C", async () => {
    server.child.kill("SIGINT");
    expect((await server.done).code).toBe(130);
  });
});

it("says how to build an app that is missing", async () => {
  await expect(serveApp(scratchFolder(), 0)).rejects.toThrow(/npm run build/);
});
