import { execFileSync } from "node:child_process";
import { expect, test } from "vitest";
import { makeProgram } from "@/lib/cli/program";
import { packageRoot } from "@/lib/platform/runtime/package-root";

test("V8 accepts the bytecode that the build saved", () => {
  const script = `import("./bin/load-program.js").then((m) => console.log(m.loadProgram().script.cachedDataRejected))`;
  expect(execFileSync(process.execPath, ["-e", script], { cwd: packageRoot, encoding: "utf8" })).toBe(
    "false\n",
  );
});

test("every command is the same whether it is loaded alone or with all the others", async () => {
  const helpOf = (program, name) => program.commands.find((each) => each.name() === name).helpInformation();
  const whole = await makeProgram();
  for (const name of whole.commands.map((command) => command.name()))
    expect(helpOf(await makeProgram(name), name)).toBe(helpOf(whole, name));
});
