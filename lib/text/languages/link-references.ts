import { findObjectType } from "@/lib/text/formats/object-types";
import { Expansion, type Find } from "./linking/expansion";
import { NaturalData } from "./natural/natural-data";
import { Variables } from "./linking/variables";
import type { Diagnostic, LinkedReference, ScannedObject } from "./scan";
import { callsRoutine } from "./scan-builder";

export interface Linked {
  references: LinkedReference[];
  /** What linking found. The scan has diagnostics of its own. */
  diagnostics: Diagnostic[];
}

/** A library macro defines itself, and calling it is a reference all the same. */
function routinesOf({ name, type, scan }: ScannedObject): string[] {
  const isAssembler = findObjectType(type)?.language === "assembler";
  return (scan.routines ?? []).filter((routine) => !isAssembler || routine !== name);
}

/** Of equal references the most direct is kept, and of those the first. */
function distinct(references: LinkedReference[]): LinkedReference[] {
  const kept = new Map<string, LinkedReference>();
  for (const reference of references.sort((one, other) => one.line - other.line)) {
    const { kind, method, name, use, dynamic, library } = reference;
    const key = `${kind} ${method} ${name} ${use} ${dynamic} ${library}`;
    const earlier = kept.get(key);
    if (earlier && earlier.via.length <= reference.via.length) continue;
    kept.delete(key);
    kept.set(key, reference);
  }
  return [...kept.values()];
}

/**
 * The references that an object has in effect: its own, and those that come through its copycode, data areas,
 * copybooks, includes, macros and procedures. `find` is asked only for those, and for a DDM that is used without a view.
 * Working out fields and variables is most of the work, and can be left out.
 */
export function linkReferences(object: ScannedObject, find: Find, { withFields = true } = {}): Linked {
  const expansion = new Expansion(object, find);
  const routines = new Set(expansion.parts.flatMap(routinesOf));
  const variables = new Variables(expansion.parts);
  // Linked alone, a copycode or include cannot know which routines its includer defines.
  const includersKind = object.type === "C" ? "subroutine" : object.type === "3INC" ? "call" : undefined;

  const references = expansion.references.flatMap(
    ({ arguments: _arguments, template, fields = [], ...reference }) => {
      if (callsRoutine(reference) && routines.has(reference.name)) return [];
      if (reference.kind === includersKind && callsRoutine(reference)) reference.tentative = true;
      if (reference.dynamic) return template ? [reference] : variables.follow(reference);
      const ofFields = fields.map((field) => ({
        ...reference,
        kind: "field" as const,
        name: `${reference.name}.${field}`,
      }));
      return [reference, ...ofFields];
    },
  );
  const isNatural = findObjectType(object.type)?.language === "natural";
  return {
    references: distinct(
      isNatural ? references.concat(new NaturalData(expansion, withFields).references) : references,
    ),
    diagnostics: expansion.diagnostics,
  };
}
