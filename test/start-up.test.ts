import { execFileSync } from "node:child_process";
import { expect, test } from "vitest";
import { loadedAlone, makeProgram } from "@/lib/cli/program";
import { packageRoot } from "@/lib/platform/runtime/package-root";

test("V8 accepts the bytecode that the build saved", () => {
  const script = `import("./bin/load-program.js").then((m) => console.log(m.loadProgram().script.cachedDataRejected))`;
  expect(execFileSync(process.execPath, ["-e", script], { cwd: packageRoot, encoding: "utf8" })).toBe(
    "false\n",
  );
});

test("every command is the same whether it is loaded alone or with all the others", async () => {
  const helpOf = (program, words) =>
    words
      .reduce(
        (parent, word) => parent.commands.find((each) => [each.name(), ...each.aliases()].includes(word)),
        program,
      )
      .helpInformation();
  const whole = await makeProgram();
  for (const words of Object.keys(loadedAlone).map((each) => each.split(" "))) {
    const alone = await makeProgram(words);
    expect(alone.commands.length).toBeLessThan(3);
    expect(helpOf(alone, words)).toBe(helpOf(whole, words));
  }
});
