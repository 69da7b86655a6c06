import { defineConfig } from "vitest/config";

const pure = ["lib/text/**/*.test.ts", "lib/assembly/commands/parse*.test.ts"];

export default defineConfig({
  resolve: { alias: { "@": import.meta.dirname } },
  test: {
    maxWorkers: 2,
    projects: [
      {
        extends: true,
        test: {
          name: "unit",
          include: pure,
          setupFiles: "test/refusals.ts",
          isolate: false,
          testTimeout: 30_000,
        },
      },
      {
        extends: true,
        test: {
          name: "database",
          include: ["{lib,test}/**/*.test.ts"],
          exclude: pure,
          globalSetup: "test/database-set-up.ts",
          setupFiles: ["test/wire-up.ts", "test/refusals.ts"],
          isolate: false,
          testTimeout: 120_000,
          hookTimeout: 120_000,
        },
      },
    ],
  },
});
