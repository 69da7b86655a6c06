import type { Scan } from "../scan";
import type { ScanBuilder } from "../scan-builder";
import { isName } from "../spelling";
import { readDdm } from "./ddm";

/** A DDM refers to nothing. Its fields are kept for programs in reporting mode, which use them without a view. */
export function scanDdm(text: string, builder: ScanBuilder): Scan {
  const ddm = readDdm(text);
  if (!ddm || !isName(ddm.name)) {
    builder.report(
      "unrecognized",
      1,
      "A DDM starts with a line like “DB: 012 FILE: 041 - NAME”, and this has none.",
    );
    return builder.finish();
  }
  const { name, line } = ddm;
  const fields = ddm.fields.map((field) => field.name).filter(isName);
  builder.addEntryPoint("file", name, line);
  return builder.finish({ views: [{ name, file: name, line, fields }] });
}
