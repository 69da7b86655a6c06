import { binaryBytes, readPicture, usageOf } from "./cobol/picture";
import {
  descriptorLabels,
  type Field,
  FILLER,
  formatAndLength,
  formatLabels,
  isGroup,
  repeats,
} from "./field";
import { type FieldNode, treeOf } from "./field-tree";

export interface FieldFault {
  /** The field's place in the list, from 0. */
  at: number;
  message: string;
}

const bytesAllowed: Record<string, number[]> = { I: [1, 2, 4, 8], F: [4, 8] };
const MOST_DIGITS = 38;

function ownFault(field: Field): string | undefined {
  const { format, length, decimals, descriptor, kind } = field;
  if (descriptor && !(descriptor in descriptorLabels))
    return `${descriptor} is no kind of descriptor. Use one of ${Object.keys(descriptorLabels).join(" ")}`;
  if (!repeats(field) && (field.occurs ?? field.minOccurs ?? field.dependingOn) !== undefined)
    return "only a multiple field or a periodic group has occurrences";
  if ((field.minOccurs ?? 0) > (field.occurs ?? Infinity))
    return "its least number of occurrences is above its greatest";
  if (isGroup(field)) return format || length !== null ? "a group has no format or length" : undefined;
  if (kind === "coupled") return undefined;
  if (!(format in formatLabels)) return `it needs a format, one of ${Object.keys(formatLabels).join(" ")}`;
  const allowed = bytesAllowed[format];
  if (allowed && !allowed.includes(length ?? 0))
    return `format ${format} has a length of ${allowed.join(", ")} bytes`;
  const digits = (length ?? 0) + decimals;
  if ("NP".includes(format) && (length === null || digits < 1 || digits > MOST_DIGITS))
    return `format ${format} has 1 to ${MOST_DIGITS} digits`;
  const pictured = field.picture ? readPicture(field.picture, usageOf(field)) : field;
  if (typeof pictured === "string") return pictured;
  if (formatAndLength(pictured) !== formatAndLength(field))
    return `its picture ${field.picture} makes it ${formatAndLength(pictured)}. Change both, or remove the picture`;
  if (format === "I" && field.digits && binaryBytes(field.digits) !== length)
    return `its ${field.digits} digits take ${binaryBytes(field.digits)} bytes. Change both, or remove the digits`;
  if (decimals > 0 && !"NPIB".includes(format)) return `format ${format} has no decimals`;
  return length === 0 && "AUB".includes(format)
    ? "its length is 0. Leave it out for a dynamic length"
    : undefined;
}

/** All that is wrong with a file's fields. A user view's are checked once they have their master's formats. */
export function checkFields(fields: readonly Field[]): FieldFault[] {
  const faults: FieldFault[] = [];
  const known = new Set(fields.flatMap(({ name, shortName }) => [name, shortName]));
  const check = (siblings: FieldNode[]): void => {
    const earlier = new Set<string>();
    for (const { field, at, children } of siblings) {
      const before = fields[at - 1];
      const lacking = field.parts?.find((part) => !known.has(part.field));
      const message =
        ownFault(field) ??
        (before && field.level > before.level && !isGroup(before)
          ? `it is on a deeper level than ${before.name}, which is no group`
          : undefined) ??
        (isGroup(field) && children.length === 0
          ? "a group needs a field on a deeper level after it"
          : undefined) ??
        (field.record && field.level > 1 ? "a record is on level 1" : undefined) ??
        (field.name !== FILLER && earlier.has(field.name) ? "its name is taken on this level" : undefined) ??
        (field.redefines && !earlier.has(field.redefines)
          ? `it redefines ${field.redefines}, which is not before it on this level`
          : undefined) ??
        (lacking ? `it is made of ${lacking.field}, which is no field of the file` : undefined);
      if (message) faults.push({ at, message: `${field.name}: ${message}` });
      earlier.add(field.name);
      check(children);
    }
  };
  check(treeOf(fields));
  return faults;
}
