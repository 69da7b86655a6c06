import { isMemberName, words } from "../spelling";

const runners = new Set(words("EXECUTE EXEC EX RUN"));
const systemCommands = new Set(
  words(`LOGON LOGOFF FIN GLOBALS CATALOG CAT CATALL STOW SAVE CHECK CLEAR COMPOPT DELETE DUMP EDIT E HELP LAST LIST L
    MAIL PURGE READ RENAME RENUM RENUMBER RETURN SCAN SCRATCH SETUP STRUCT SYSDDM SYSERR SYSMAIN SYSOBJH SYSPROD SYSPROF
    TECH TEST UNCAT UNCATALOG UNLOCK UPDATE XREF`),
);

/** The program that a line of Natural commands starts, as in `REPORT 2024` or `EXECUTE REPORT`. */
export function programOfCommand(command: string): string | undefined {
  const [first = "", second = "", third = ""] = command.trim().split(/[\s,;]+/, 3);
  const name = runners.has(first) ? (second === "REPEAT" ? third : second) : first;
  return isMemberName(name) && !systemCommands.has(name) ? name : undefined;
}
