import type { Command } from "commander";
import { examples, refuseServer, wholeNumber } from "@/lib/cli/sessions/action";
import { localActor } from "@/lib/cli/sessions/local-session";
import { DEFAULT_PORT, usualPort } from "@/lib/platform/runtime/config";

export function addServeCommand(program: Command): void {
  program
    .command("serve")
    .description("run the web application and the worker")
    .option(
      "--port <number>",
      `the port; 0 takes a free one (default: PORT, or ${DEFAULT_PORT})`,
      wholeNumber,
    )
    .option("--host <address>", "the address to listen on", "127.0.0.1")
    .option("--no-worker", "leave events to `paceline worker`")
    .option("--dev", "compile the pages as they are edited")
    .addHelpText("after", examples("serve --port 8080"))
    .action(
      async (
        { port, host, dev = false, worker }: { port?: number; host: string; dev?: boolean; worker: boolean },
        command: Command,
      ) => {
        refuseServer(command);
        const { serve } = await import("@/lib/web/serve");
        await serve({
          port: port ?? usualPort(),
          host,
          dev,
          works: worker,
          operator: localActor(undefined, "command"),
        });
        // Next.js keeps timers and watchers of its own.
        process.exit(0);
      },
    );
  program
    .command("worker")
    .description("run events, jobs, schedules and notifications, without the pages")
    .action(async (_options: object, command: Command) => {
      refuseServer(command);
      await (await import("@/lib/web/work")).work();
    });
}
