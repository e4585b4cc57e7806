import { defineConfig } from "vitest/config";

// The limits only end a hung test: installs and builds take minutes on a slow machine.
export default defineConfig({
  test: { include: ["test/package/*.e2e.ts"], testTimeout: 900_000, hookTimeout: 900_000 },
});
