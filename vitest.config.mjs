import { availableParallelism } from "node:os";
import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["{packages/*,editors/*,stdlib,runtime-c,examples,scripts}/test/**/*.test.ts"],
    globalSetup: ["packages/testkit/src/global-setup.ts"],
    // Most tests wait for a compiler, so no core needs to be kept for vitest itself.
    maxWorkers: availableParallelism(),
    // These catch hangs. The first test to need the C runtime in a profile also compiles it.
    testTimeout: 180_000,
    hookTimeout: 300_000,
  },
});
