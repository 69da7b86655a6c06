import { type AdabasStatement, preprocessorVerbs, subjectOf } from "@/lib/text/languages/embedded/adabas";
import { Refusal } from "@/lib/text/refusal";
import type { Values } from "../generate/generator";
import type { HostLanguage } from "./languages";

/** A statement's parameters in their order, by their keywords. GENERATE also takes its generator's options. */
const parameters: Record<string, string[]> = {
  COPY: ["FILE", "MEMBER"],
  "FORMAT-BUFFER": ["FILE", "FORMAT-BUFFER-NAME"],
  GENERATE: ["FILE"],
};

export function insertsCode({ verb }: AdabasStatement): boolean {
  return Object.hasOwn(parameters, verb);
}

/** Refuses a statement that is badly written, and answers the options that it gives its generator. */
export function optionsOf(statement: AdabasStatement, language: HostLanguage): Values {
  const { verb, positional, keywords } = statement;
  const refuse = (message: string): Refusal => new Refusal("invalid", "bad-statement", message);
  if (!preprocessorVerbs.has(verb))
    throw refuse(
      `NAT2907 ${verb || "Nothing"} is no preprocessor statement. Write COPY, GENERATE, FORMAT-BUFFER or PROGRAM, or give * as the member if Adabas Native SQL comes next.`,
    );
  if ((verb === "CALL" || verb === "ENTRY") && language !== "assembler")
    throw refuse(`${verb} is for assembler only. Take it out: the language's own ${verb} is read.`);
  if (!subjectOf(statement))
    throw refuse(`${verb} needs the name of ${insertsCode(statement) ? "a file" : "a program"}.`);
  const own = parameters[verb] ?? [keywords[0]?.[0] ?? "NAME"];
  if (positional.length > own.length)
    throw refuse(
      verb === "GENERATE"
        ? `GENERATE takes only its file by position. Write ${positional[1]} with a keyword, as in PREFIX=A, or end the statement before it.`
        : `NAT2905 ${verb} has no place for ${positional[own.length]}. END-EXEC may be missing before it.`,
    );
  const given = new Map(positional.map((value, at) => [own[at] as string, value]));
  for (const [keyword, value] of keywords) {
    if (given.has(keyword)) throw refuse(`${verb} has its ${keyword} twice. Take one out.`);
    if (verb !== "GENERATE" && !own.includes(keyword))
      throw refuse(`NAT2908 ${verb} has no keyword ${keyword}. It has ${own.join(" and ")}.`);
    given.set(keyword, value);
  }
  given.delete("FILE");
  return /^(?:GENERATE|FORMAT-BUFFER)$/.test(verb) ? Object.fromEntries(given) : {};
}
