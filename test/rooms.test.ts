import { readdirSync } from "node:fs";
import { join } from "node:path";
import { Linter } from "eslint";
import tseslint from "typescript-eslint";
import { expect, test } from "vitest";
import { packageRoot } from "@/lib/platform/runtime/package-root";
import { importsPointDown, rooms } from "@/scripts/rooms";

const config = {
  files: ["**/*.ts"],
  languageOptions: { parser: tseslint.parser },
  plugins: { rooms: { rules: { down: importsPointDown } } },
  rules: { "rooms/down": "error" },
};

test.each([
  ["lib/release/plan/new.ts", 'import { a } from "@/lib/estate/objects/a";', []],
  ["lib/release/plan/new.ts", 'import { a } from "@/lib/admin/verify/a";', ["upward"]],
  ["lib/release/plan/new.ts", 'import { a } from "../runner/a";', ["upward"]],
  ["lib/release/plan/new.ts", 'await import("@/lib/release/runner/a");', ["upward"]],
  ["lib/release/plan/new.ts", 'export { a } from "@/lib/cli/main";', ["upward"]],
  ["lib/release/plan/new.ts", 'import type { A } from "@/lib/admin/verify/a";', []],
  ["components/primitives/ui/new.ts", 'import { a } from "@/components/release/events/a";', ["upward"]],
  ["lib/release/unknown/new.ts", "", ["unlisted"]],
])("in %s, %s gives %j", (file, code, expected) => {
  const found = new Linter({ cwd: packageRoot }).verify(code, config, join(packageRoot, file));
  expect(found.map(({ messageId }) => messageId)).toEqual(expected);
});

test("the list of rooms has just those that are there", () => {
  const namesIn = (...path) =>
    readdirSync(join(packageRoot, ...path))
      .filter((name) => !name.endsWith(".test.ts"))
      .map((name) => name.replace(/\.ts$/, ""))
      .sort();
  for (const [tree, listed] of Object.entries(rooms)) {
    expect(namesIn(tree)).toEqual(Object.keys(listed).sort());
    for (const [room, folders] of Object.entries(listed))
      if (folders.length > 0) expect(namesIn(tree, room)).toEqual(folders.toSorted());
  }
});
