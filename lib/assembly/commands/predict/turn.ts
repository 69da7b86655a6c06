import type { EntryType } from "@/lib/text/definitions/entry";
import type { Caller } from "@/lib/assembly/operations/registry";
import { Refusal } from "@/lib/text/refusal";
import type { DeckMemory, Outcome } from "../outcome";
import type { PredictSettings } from "./settings";

/** What one command of Predict runs with. */
export interface Turn {
  call: Caller;
  settings: PredictSettings;
  memory: DeckMemory;
  /** Somebody is typing, so a page can take the place of a printout or ask for the rest. */
  hasScreens: boolean;
}

/** A page of the dictionary, as the path after /dictionary. */
export interface DictionaryScreen {
  of: "dictionary";
  page: string;
  query: Record<string, string | undefined>;
}

export function opens(page: string, query: object = {}): Outcome {
  return { state: "opened", screen: { of: "dictionary", page, query: { ...query } } };
}

export function entryPage({ type, name }: { type: string; name: string }, page = ""): string {
  return `entries/${type}/${encodeURIComponent(name)}${page && `/${page}`}`;
}

export function typeIn({ settings }: Turn, given: EntryType | undefined): EntryType {
  const type = given ?? settings.type;
  if (!type)
    throw new Refusal(
      "invalid",
      "command-incomplete",
      "No command has named a type of entry yet. Give one, such as FILE.",
    );
  return (settings.type = type);
}

/** The entry that is named, or else the hot one of its type. */
export function nameIn({ settings }: Turn, type: EntryType, given: string | undefined): string {
  const name = given ?? settings.hot[type];
  if (!name)
    throw new Refusal(
      "invalid",
      "command-incomplete",
      "The command names no entry, and none before it has. Give its ID.",
    );
  if (!/[*<>]$/.test(name)) settings.hot[type] = name;
  settings.type = type;
  return name;
}

export const linesOf = (text: string): string[] =>
  text === "" ? [] : text.replace(/\r?\n$/, "").split(/\r?\n/);
