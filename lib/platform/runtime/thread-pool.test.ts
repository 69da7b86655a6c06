import { spawnSync } from "node:child_process";
import { expect, test } from "vitest";
import { startThreadPool } from "./thread-pool";

// Node 20 aborts the process if a thread is ended while `require` is loading an ES module.
test.each(["read-worker", "file-worker"])("%s starts without requiring an ES module", async (program) => {
  const pool = await startThreadPool(program, {});
  await pool.destroy();
  const script = "process.stdout.write(typeof require(process.argv[1])); process.exit()";
  const { stdout, stderr } = spawnSync(
    process.execPath,
    ["--no-experimental-require-module", "-e", script, pool.options.filename],
    { encoding: "utf8" },
  );
  expect({ stdout, stderr }).toEqual({ stdout: "function", stderr: "" });
});
