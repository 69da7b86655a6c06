import { join } from "node:path";
import { callerOf } from "@/lib/assembly/operations/caller";
import type { Caller } from "@/lib/assembly/operations/registry";
import { loadConfig } from "@/lib/platform/runtime/config";
import { openRuntime, type Runtime } from "@/lib/platform/runtime/runtime";
import { writeEstate } from "./estate";
import { type Home, newHome, type Settings } from "./measure";

export interface LargeApplication {
  objects: number;
  estate: string;
  home: Home;
}

let made: LargeApplication | undefined;

/** ESTATE, imported and deployed to TEST. The parts of one run share it. */
function largeApplication(settings: Settings): LargeApplication {
  if (made) return made;
  made = {
    objects: settings.objects ?? 50_000,
    estate: join(settings.folder, "large-estate"),
    home: newHome(settings),
  };
  writeEstate(made.estate, made.objects);
  made.home.paceline(["import", made.estate, "--app", "ESTATE"]);
  made.home.paceline(
    ["batch", "-"],
    "ADD,EVENT,ALL,ESTATE,CONTROL,TEST,GENTYPE,I\n*,*\n.\nAUTHORIZE,EVENT,ALL\nSUBMIT,EVENT,ALL",
  );
  return made;
}

/** Calls operations in this process, as a running server does. */
export async function inLargeApplication<Result>(
  settings: Settings,
  work: (call: Caller, large: LargeApplication, runtime: Runtime) => Promise<Result>,
): Promise<Result> {
  const large = largeApplication(settings);
  const runtime = await openRuntime(loadConfig({ PACELINE_HOME: large.home.path }));
  try {
    return await work(
      callerOf(runtime, { username: "ADMIN", channel: "command", systemUser: "bench" }),
      large,
      runtime,
    );
  } finally {
    await runtime.close();
  }
}
