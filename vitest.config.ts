import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    // The limit only ends a hung test; speed is measured by the benchmark.
    testTimeout: 300_000,
    hookTimeout: 300_000,
    // By default one core is left idle, which on two is half the machine.
    maxWorkers: "100%",
    projects: [
      { extends: true, test: { name: "library", include: ["test/**/*.test.ts"], exclude: ["test/cli/**"] } },
      { extends: true, test: { name: "cli", include: ["test/cli/**/*.test.ts"], globalSetup: "test/cli/setup.ts" } },
    ],
  },
});
