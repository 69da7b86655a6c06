import js from "@eslint/js";
import reactHooks from "eslint-plugin-react-hooks";
import tseslint from "typescript-eslint";
import { importsPointDown } from "./scripts/rooms.js";

const tests = ["**/*.test.ts", "test/**", "e2e/**"];
const pure = ["lib/text/**"];
const pureImports = "@/lib/text/";

/** What a part of the project may not import. The order within lib/ and components/ is in scripts/rooms.js. */
function boundary(files, ignores, ...patterns) {
  const outOfFolder = { regex: "^\\.\\./\\.\\./", message: "Import from another folder with @/." };
  return {
    files,
    ignores: [...tests, ...ignores],
    rules: {
      "@typescript-eslint/no-restricted-imports": ["error", { patterns: [outOfFolder, ...patterns] }],
    },
  };
}

export default tseslint.config(
  { ignores: ["dist", ".next", "next-env.d.ts", "test-results", "playwright-report"] },
  js.configs.recommended,
  tseslint.configs.strict,
  {
    rules: {
      eqeqeq: "error",
      "no-undef": "off",
      "max-lines": ["error", { max: 400, skipBlankLines: true }],
      "@typescript-eslint/no-unused-vars": ["error", { ignoreRestSiblings: true, argsIgnorePattern: "^_" }],
    },
  },
  {
    files: ["**/*.ts", "**/*.tsx"],
    ignores: tests,
    rules: { "@typescript-eslint/explicit-module-boundary-types": "error" },
  },
  { files: ["app/**", "components/**"], ...reactHooks.configs.flat.recommended },
  {
    files: ["lib/**", "components/**"],
    ignores: tests,
    plugins: { rooms: { rules: { "imports-point-down": importsPointDown } } },
    rules: { "rooms/imports-point-down": "error" },
  },
  boundary(["lib/**"], [...pure, "lib/cli/**", "lib/web/**"], {
    regex: "^(@/(app|components|lib/cli|lib/web)/|next|react)",
    message: "Only an adapter may import an adapter.",
  }),
  boundary(pure, [], {
    regex: `^(?!${pureImports})(@/|pg$|drizzle-orm|node:(fs|child_process|net|http))`,
    message: "A pure module uses no database, no files and no other room.",
  }),
  {
    files: pure,
    ignores: tests,
    rules: {
      "no-restricted-syntax": [
        "error",
        {
          selector: ":matches(Program, ExportNamedDeclaration) > VariableDeclaration[kind!='const']",
          message: "A pure module keeps no state. Give it to an object that the caller owns.",
        },
      ],
      "no-restricted-globals": ["error", "globalThis"],
    },
  },
  boundary(["db/**"], [], {
    regex: "^@/(?!db/)",
    allowTypeImports: true,
    message: "The schema imports types only.",
  }),
  boundary(["app/**", "components/**"], [], {
    regex: `^(?!${pureImports}|@/lib/web/gateway$)(@/lib/|@/db|pg$|drizzle-orm)`,
    allowTypeImports: true,
    message: "Pages reach the product through operations, by way of the gateway.",
  }),
);
