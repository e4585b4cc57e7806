import { defineConfig } from "vitest/config";

// The limits only end a hung test: WebGL in software is slow.
export default defineConfig({
  test: {
    include: ["test/browser/*.e2e.ts"],
    globalSetup: "test/browser/setup.ts",
    fileParallelism: false,
    testTimeout: 600_000,
    hookTimeout: 120_000,
    expect: { poll: { timeout: Number(process.env.MFGCAST_WAIT_MS ?? 120_000), interval: 100 } },
  },
});
