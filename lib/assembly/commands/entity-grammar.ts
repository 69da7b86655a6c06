import { installedTypes } from "@/lib/platform/vocabulary/installed-types";
import { meantBy } from "@/lib/text/formats/direct-commands";
import { nearMiss } from "@/lib/text/formats/near-miss";
import { parseWorkplan } from "@/lib/text/formats/select/workplan-text";
import { Refusal } from "@/lib/text/refusal";
import { refusalAt } from "./deck-statements";
import { type Entity, entityFields, type Fields } from "./entity-fields";
import { type EventCommand, readAddEvent, readModifyEvent } from "./event-grammar";
import type { InStream } from "./in-stream";
import type { Clause, TokenCursor } from "./token-cursor";

export type Action = "add" | "copy" | "display" | "link" | "modify" | "purge" | "rename" | "select";

export interface EntityCommand {
  verb: "entity";
  action: Action;
  entity: Entity;
  /** For SELECT, a name or a range. For a link, that of its application. */
  name: string;
  /** For a link. */
  status?: string;
  /** For COPY and RENAME. */
  to?: string;
  fields: Fields;
  /** What a deck must add, since PAC would ask for it on a screen. */
  lacks?: string;
}

type Named = Exclude<Entity, "link">;
const named: Named[] = ["application", "event", "job", "keyword", "request", "status", "workplan"];
const others: Partial<Record<Entity, "status" | "application">> = {
  application: "status",
  status: "application",
};
const setsFields = (action: Action): boolean => ["add", "link", "modify"].includes(action);
const fieldsOf = (entity: Entity): Record<string, Clause<Fields>> => entityFields[entity];

/** Takes an operator such as TO. A word that is nearly it, with a name still to come, is a slip and not a name. */
function skipOperator(cursor: TokenCursor, operator: string, following: number): boolean {
  if (cursor.accept(operator)) return true;
  const slip = ["TO", "FOR"].includes(cursor.peek()) || nearMiss(cursor.peek(), [operator]);
  if (slip && following > 1) throw cursor.expected(operator, [operator]);
  return false;
}

/** `[TO or FOR] [STATUS or APPLICATION] name`, where it stands. */
function readOther(cursor: TokenCursor, action: Action, entity: Entity): string | undefined {
  const other = others[entity];
  if (!other) return undefined;
  const keywords = [...Object.keys(entityFields[entity]), ...Object.keys(entityFields.link), "CONFIRM"];
  const opensClause = (word: string): boolean => keywords.includes(word.split(/[\s:=]/)[0] ?? "");
  const words = cursor.wordsBefore([]);
  // `TITLE x` is a field, and so is `TIT x`. A lone name is the other entity, whatever it looks like.
  const [first = "", second = ""] = words;
  const shortened =
    words.length > 1 && !opensClause(second) && meantBy(first, Object.keys(entityFields[entity])).length > 0;
  const isField = setsFields(action) && first !== "TO" && (opensClause(first) || shortened);
  if (action !== "link" && (isField || first === "CONFIRM")) return undefined;
  const before = cursor.wordsBefore(keywords).length;
  const hasOperator = skipOperator(cursor, action === "add" || action === "link" ? "TO" : "FOR", before);
  const type = other.toUpperCase();
  const isType =
    cursor.wordsBefore(keywords).length > 1 || cursor.firstWord() === type || cursor.remaining === 0;
  const hasType = isType && cursor.acceptOne([type]);
  if (isType && !hasType && nearMiss(cursor.firstWord(), [type])) throw cursor.expected(type, [type]);
  if (cursor.remaining === 0 && !hasOperator && !hasType && action !== "link") return undefined;
  return action === "select"
    ? cursor.range(`the name of the ${other}`, other)
    : cursor.name(`the name of the ${other}`, other);
}

function readFields(cursor: TokenCursor, data: InStream, entity: Entity): Fields {
  const { textAt, ...fields } = cursor.clauses(fieldsOf(entity));
  if (!textAt) return fields;
  const text = data.text(textAt);
  // Blank lines in front give a refusal the deck's line numbers.
  if (entity === "workplan") {
    try {
      parseWorkplan("\n".repeat(cursor.place.line) + text, installedTypes());
    } catch (error) {
      if (!(error instanceof Refusal) || error.facts?.line) throw error;
      throw refusalAt(textAt, error.message);
    }
  }
  return { ...fields, text };
}

function lacking({ action, entity, fields }: EntityCommand): string | undefined {
  const keywords = Object.keys(entityFields[entity]).join(", ");
  if (action === "modify" && Object.keys(fields).length === 0)
    return `what to change (${keywords || "DESCRIPTION, MREQ, SCHEDULED, GENTYPE, or an option of AUTHORIZE"})`;
  if (action !== "add") return undefined;
  if (entity === "event") return "the application, the origin and the destination";
  if (entity === "status" && !fields.type) return "TYPE and the type of the status";
  return entity === "workplan" && !fields.text ? "TEXT, and the selection on the lines after it" : undefined;
}

function readEntity(
  cursor: TokenCursor,
  data: InStream,
  action: Action,
  entity: Named,
): EntityCommand | EventCommand {
  const what = `the name of the ${entity}`;
  if (action === "select") cursor.wants(entity);
  else if (action !== "add") cursor.requireName(entity);
  const isByKeyword = entity === "job" && cursor.peek() === "KEYWORD" && cursor.remaining === 2;
  const name =
    action === "select"
      ? cursor.remaining > 0 && !isByKeyword
        ? cursor.range(what, entity)
        : "*"
      : cursor.name(what, action === "add" && !others[entity] ? undefined : entity);
  if (entity === "event" && setsFields(action)) {
    const read = action === "add" ? readAddEvent : readModifyEvent;
    if (cursor.remaining > 0) return read(cursor, data, name);
    cursor.acceptOne(action === "add" ? ["FOR"] : ["DESCRIPTION", "GENTYPE", "MREQ", "SCHEDULED"]);
  }
  const command: EntityCommand = { verb: "entity", action, entity, name, fields: {} };
  if (action === "copy" || action === "rename") {
    skipOperator(cursor, "TO", cursor.remaining);
    command.to = cursor.name("the new name");
    if (action === "copy" && entity !== "event") command.fields = readFields(cursor, data, entity);
    return command;
  }
  if (action === "select" && entity === "job")
    return {
      ...command,
      fields: cursor.clauses({ KEYWORD: () => ({ keyword: cursor.name("a keyword", "keyword") }) }),
    };
  const other = readOther(cursor, action, entity);
  if (other)
    Object.assign(
      command,
      { entity: "link" },
      entity === "status" ? { name: other, status: name } : { status: other },
    );
  if (setsFields(action)) command.fields = readFields(cursor, data, command.entity);
  command.lacks = lacking(command);
  if (action === "purge" && command.entity === "application" && !cursor.accept("CONFIRM"))
    command.lacks = "CONFIRM, since purging an application cannot be undone";
  return command;
}

/** EDIT JOB opens the editor. In a deck, the new text follows TEXT. */
export function readEditJob(cursor: TokenCursor, data: InStream): EntityCommand | EventCommand {
  const command = readEntity(cursor, data, "modify", "job");
  return "lacks" in command && command.lacks
    ? { ...command, lacks: "TEXT, and the JCL on the lines after it" }
    : command;
}

/** An action's rule for each type of entity. */
export function entityRules(
  action: Action,
): Record<string, (cursor: TokenCursor, data: InStream) => EntityCommand | EventCommand> {
  const entities = action === "link" ? named.filter((entity) => others[entity]) : named;
  return Object.fromEntries(
    entities.map((entity) => [
      entity.toUpperCase(),
      (cursor: TokenCursor, data: InStream) => readEntity(cursor, data, action, entity),
    ]),
  );
}
