import { Argument, type Command, Option } from "commander";
import * as z from "zod";
import { repeated, wholeNumber } from "@/lib/cli/sessions/action";
import type { OperationCommand, Spelling } from "@/lib/kernel/operations/command";
import type { Operation } from "@/lib/kernel/operations/operation";
import { describeField, type Field, readField, REPEATS } from "./input-fields";

export type Flags = Record<string, unknown>;

/** A field of the input, as one command spells it. */
interface Spelled extends Spelling {
  name: string;
  field: Field;
}

/** A command lists everything, and does not edit what it has shown earlier. */
const WITHOUT_FLAG = ["offset", "limit", "revision"];
/** What the help calls the value of a flag, where "text" would say too little. */
const valueNames: Record<string, string> = { at: "time", request: "name", status: "status", type: "code" };

function usualUsage({ name, field }: Spelled): string {
  const words = name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);
  if (field.kind === "switch") return `--${field.initial === true ? "no-" : ""}${words}`;
  return `--${words} <${field.kind === "number" ? "number" : field.choices ? words : (valueNames[name] ?? "text")}>`;
}

/** The values that the parser insists on. */
function choicesOf({ field, choices }: Spelled): readonly string[] | undefined {
  return choices === false ? undefined : (choices ?? (field.kind === "list" ? undefined : field.choices));
}

function helpFor(spelled: Spelled, notes: string[] = []): string {
  const { field, help } = spelled;
  const values = field.choices && !choicesOf(spelled) ? [`choices: ${field.choices.join(", ")}`] : [];
  return help ?? describeField(field, [...values, ...notes]);
}

function addArgument(command: Command, spelled: Spelled): (words: string[]) => unknown {
  const { usage = "", field, read } = spelled;
  const [argument, choices] = [new Argument(usage, helpFor(spelled)), choicesOf(spelled)];
  const at = command.registeredArguments.length;
  command.addArgument(choices ? argument.choices(choices) : argument);
  return (words) => {
    const word = words[at];
    if (word === undefined) return undefined;
    if (!argument.variadic) return read ? read(word) : word;
    return field.kind === "list" ? words.slice(at) : words.slice(at).join("\n");
  };
}

function addFlag(command: Command, spelled: Spelled, isPreset: boolean): (flags: Flags) => unknown {
  const { usage = usualUsage(spelled), field, read, negatable, repeats = field.kind === "list" } = spelled;
  const [option, choices] = [
    new Option(usage, helpFor(spelled, repeats ? [REPEATS] : [])),
    choicesOf(spelled),
  ];
  if (choices) option.choices(choices);
  else if (repeats) option.argParser(repeated);
  else if (field.kind === "number" && !read) option.argParser(wholeNumber);
  command.addOption(option.makeOptionMandatory(field.required && !isPreset));
  if (negatable) command.option(`--no-${option.name()}`, `the opposite of --${option.name()}`);
  return (flags) => {
    const given = flags[option.attributeName()];
    if (given === undefined || !read) return given;
    return Array.isArray(given) ? given.flatMap((each: string) => read(each)) : read(String(given));
  };
}

/** Adds the arguments and flags, and answers how to make the input from what was typed. */
export function addFields(
  command: Command,
  { name: operation, input }: Operation,
  { arguments: positional = {}, flags = {}, preset = {} }: OperationCommand,
): (words: string[], given: Flags) => Record<string, unknown> {
  if (!(input instanceof z.ZodObject))
    throw new Error(`${operation} has a command, so it must take an object.`);
  const spell = (name: string, how: string | Spelling | false | undefined): Spelled => ({
    name,
    field: readField(input.shape[name]),
    ...(typeof how === "string" ? { usage: how } : how),
  });
  const hasFlag = (name: string): boolean => {
    if (flags === false || flags[name] === false) return false;
    return name in flags || !(name in positional || name in preset || WITHOUT_FLAG.includes(name));
  };
  const fromWords = Object.entries(positional).map(
    ([name, how]) => [name, addArgument(command, spell(name, how))] as const,
  );
  const fromFlags = Object.keys(input.shape)
    .filter(hasFlag)
    .map((name) => [name, addFlag(command, spell(name, flags && flags[name]), name in preset)] as const);
  return (words, given) => {
    const values = [
      ...fromWords.map(([name, read]) => [name, read(words)]),
      ...fromFlags.map(([name, read]) => [name, read(given)]),
    ];
    return { ...preset, ...Object.fromEntries(values.filter(([, value]) => value !== undefined)) };
  };
}
