import { defineConfig } from "vitest/config";

export default defineConfig({
  // The limit only ends a hung test; speed is measured by the benchmark.
  test: { include: ["test/**/*.test.ts"], testTimeout: 300_000, hookTimeout: 300_000 },
});
