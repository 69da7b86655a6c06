import { counted } from "@/lib/text/formats/counted";
import { predictVerbs } from "@/lib/text/formats/predict-commands";
import { aligned } from "@/lib/text/formats/printing";
import { Refusal } from "@/lib/text/refusal";
import type { Outcome } from "../outcome";
import { type Asked, type General, readPlanned } from "./grammar";
import { maintain } from "./maintain";
import { checkConsistency, retrieve } from "./retrieve";
import { entryPoints, preprocess, readDefinitions, redocument, retrieveActively } from "./run-definitions";
import { generate, generationDefaults, listMembers, punch } from "./run-generation";
import { idleOutputParameters } from "./settings";
import { opens, type Turn } from "./turn";

function printPlan({ commands }: { commands: string[] }): Outcome {
  const output = aligned(commands.map((command, at) => [String(at + 1), command]));
  return {
    state: `${counted(commands.length, "command")} in the workplan`,
    output: output[0] ? output : undefined,
  };
}

/** A command that fails stays in the plan. */
async function runNext(turn: Turn, last: boolean): Promise<Outcome> {
  const { commands } = await turn.call("workplan.commands", {});
  const number = last ? commands.length : 1;
  const command = commands[number - 1];
  if (!command)
    throw new Refusal(
      "not-found",
      "workplan-empty",
      "The workplan is empty. Put a command in it with PLAN ADD.",
    );
  const outcome = await runPredictCommand(turn, readPlanned(command), command).catch((error) => {
    if (!(error instanceof Refusal)) throw error;
    throw error.reworded(
      `${command}: ${error.message} It stays in the workplan, until PLAN PURGE ${number}.`,
    );
  });
  await turn.call("workplan.purgeCommands", { number, command });
  return { ...outcome, state: `${command}: ${outcome.state}` };
}

/** Output options add up. A restriction takes the place of the one before, and either alone lifts all. */
function set({ settings }: Turn, { part, values }: Extract<General, { does: "set" }>): Outcome {
  const keywords = Object.keys(values);
  settings[part] = part === "output" && keywords[0] ? { ...settings.output, ...values } : values;
  const idle = part === "output" ? keywords.filter((keyword) => keyword in idleOutputParameters) : [];
  return {
    state: `${part === "output" ? "the output options are" : "the restriction is"} ${keywords[0] ? "set" : "lifted"}`,
    notes: idle[0] ? [`No effect, since reports have no such part: ${idle.join(", ")}.`] : [],
  };
}

function dispatch(turn: Turn, asked: Asked): Promise<Outcome> | Outcome {
  const { call, settings, hasScreens } = turn;
  switch (asked.does) {
    case "display":
    case "select":
    case "retrieve":
      return retrieve(turn, asked);
    case "add":
    case "modify":
    case "copy":
    case "purge":
    case "link":
    case "unlink":
      return maintain(turn, asked);
    case "generate":
      return generate(turn, asked);
    case "punch":
      return punch(turn, asked);
    case "members":
      return listMembers(turn, asked);
    case "defaults":
      return generationDefaults(turn, asked);
    case "incorporate":
    case "compare":
      return readDefinitions(turn, asked);
    case "preprocess":
      return preprocess(turn, asked);
    case "active":
      return retrieveActively(turn, asked);
    case "redocument":
      return redocument(turn, asked);
    case "entry-points":
      return entryPoints(turn, asked);
    case "consistency":
      return checkConsistency(turn, asked);
    case "set":
      return set(turn, asked);
    case "next":
      return runNext(turn, asked.last);
    case "plan":
      return call("workplan.commands", {}).then(printPlan);
    case "plan-add":
      return call("workplan.addCommands", { commands: [asked.command] }).then(printPlan);
    case "plan-purge":
      return call("workplan.purgeCommands", { number: asked.number }).then(printPlan);
    case "last":
      return { state: settings.last ?? "no command of Predict has run", retype: settings.last };
    case "help":
      return { state: "the commands of Predict", output: predictVerbs.toSorted() };
    case "reset-hot":
      settings.hot = {};
      return { state: "no entry is hot" };
    case "enter":
    case "leave":
    case "menu":
    case "main":
      if (asked.does !== "main")
        Object.assign(settings, { hot: {}, output: {}, restriction: {}, type: undefined });
      if (asked.does === "leave") return { state: "out of Predict" };
      return hasScreens ? opens("") : { state: "in Predict" };
  }
}

export async function runPredictCommand(turn: Turn, asked: Asked, text: string): Promise<Outcome> {
  const outcome = await dispatch(turn, asked);
  if (asked.does !== "last" && asked.does !== "next") turn.settings.last = text;
  return outcome;
}
