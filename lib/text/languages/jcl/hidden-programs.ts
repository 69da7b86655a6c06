import { programOfCommand } from "../natural/system-commands";
import type { Reference } from "../scan";
import { isMemberName } from "../spelling";

/** In-stream data in upper case, without its sequence number. */
export interface DataLine {
  text: string;
  line: number;
}

/** The programs that a step really runs, behind the one that its EXEC names. */

const imsRegions = new Set(["DLI", "DBB", "BMP", "IFP", "JBP", "ULU", "UDR"]);
const db2Run = /\bRUN? +(?:CP +)?PROG(?:RAM)? *\( *([^\s()]+) *\)|^ *PROG(?:RAM)? *\( *([^\s()]+) *\)/;
const tsoCall = /^ *CALL +'?[^\s()']*\(([^\s()]+)\)/;

function program(method: string, name: string, line: number): Reference {
  return { kind: "program", method, name, line };
}

/** IMS's region controller takes the program as the second value of its PARM. */
export function imsPrograms(parameter: string, line: number): Reference[] {
  const [region = "", name] = parameter.replace(/['()]/g, "").split(",", 2);
  return name && (imsRegions.has(region) || region.startsWith("&"))
    ? [program("DFSRRC00 PARM", name, line)]
    : [];
}

export function tsoPrograms(commands: DataLine[]): Reference[] {
  let continuesRun = false;
  return commands.flatMap(({ text, line }) => {
    const [, run, continued] = db2Run.exec(text) ?? [];
    const name = run ?? (continuesRun ? continued : undefined);
    continuesRun = (continuesRun || /^ *RUN\b/.test(text)) && /[-+]$/.test(text.trimEnd());
    if (name) return [program("RUN PROGRAM", name, line)];
    const called = tsoCall.exec(text)?.[1];
    return called ? [program("TSO CALL", called, line)] : [];
  });
}

/**
 * Natural's command input also holds the data that its programs ask for. The first command after a LOGON is
 * surely a program. A later line is taken for one, tentatively, if it starts with a name.
 */
export function naturalPrograms(method: "CMSYNIN" | "STACK", commands: DataLine[]): Reference[] {
  const references: Reference[] = [];
  let library: string | undefined;
  let isCertain = true;
  for (const { text, line } of commands) {
    const [first = "", second] = text.trim().split(/[\s,]+/, 2);
    if (first === "FIN") break;
    if (first === "LOGON") {
      library = second && isMemberName(second) ? second : undefined;
      isCertain = true;
    }
    const name = /^&[A-Z]/.test(first) ? first : programOfCommand(text);
    if (!name) continue;
    const reference = program(method, name, line);
    if (library) reference.library = library;
    // Under Natural Security the first line is LIBRARY,USER,PASSWORD.
    if (name === first && (!isCertain || (!library && second))) reference.tentative = true;
    else isCertain = false;
    references.push(reference);
  }
  return references;
}

/** `STACK=(LOGON LIBRARY;PROGRAM;FIN)` among Natural's dynamic parameters. */
export function stackedPrograms(parameters: string, line: number): Reference[] {
  const stack = /STACK=\(([^()]*)/.exec(parameters)?.[1] ?? "";
  const commands = stack.split(";").map((text) => ({ text, line }));
  return naturalPrograms("STACK", commands);
}
