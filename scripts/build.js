import { cpSync } from "node:fs";
import { join } from "node:path";
import { bundle, bundleCommandLine, writeThreadStarter } from "./bundle.js";
import { run } from "./run.js";
import { root, whenChanged } from "./stamp.js";

const shared = ["package.json", "package-lock.json", "tsconfig.json"];

const threads = {
  "file-worker": "lib/assembly/wiring/file-worker.ts",
  "read-worker": "lib/web/reading/read-worker.ts",
  "exit-worker": "lib/platform/exit-runner/exit-worker.ts",
};
const programs = { ...threads, "leave-database": "lib/platform/runtime/embedded/leave-after-kill.ts" };
await whenChanged("dist/.stamp", [...shared, "lib", "db", "drizzle", "scripts", "bin"], async () => {
  await bundle(programs, "dist");
  for (const name of Object.keys(threads)) writeThreadStarter(name);
  await bundleCommandLine();
});

if (!process.argv.includes("--cli-only")) {
  const pages = [
    "app",
    "components",
    "proxy.ts",
    "instrumentation-client.ts",
    "next.config.js",
    "postcss.config.js",
  ];
  const usedByPages = ["lib/text", "lib/web/gateway.ts"];
  await whenChanged(".next/.stamp", [...shared, ...pages, ...usedByPages], () => {
    console.error("Building the web application…");
    run(process.execPath, ["node_modules/next/dist/bin/next", "build"]);
    // Next.js leaves the scripts and styles out, for sites that serve them from elsewhere.
    cpSync(join(root, ".next/static"), join(root, ".next/standalone/.next/static"), { recursive: true });
  });
}
