import { AssemblerStatements } from "../assembler/statements";
import type { ScanSource } from "../language";
import type { Scan } from "../scan";
import type { ScanBuilder } from "../scan-builder";
import { Lexicon } from "../tokens/lexicon";

function scanBms(text: string, builder: ScanBuilder, lexicon: Lexicon): Scan {
  const statements = new AssemblerStatements(text, lexicon, builder);
  let isOpen = false;
  while (statements.next()) {
    const { line } = statements;
    switch (lexicon.text(statements.operation)) {
      case "DFHMSD":
        isOpen = !statements.operands().includes("TYPE=FINAL");
        if (isOpen) builder.addEntryPoint("map-set", statements.label(), line);
        break;
      case "DFHMDI":
        builder.addEntryPoint("map", statements.label(), line);
        break;
      case "COPY":
        builder.add({ kind: "copybook", method: "COPY", name: statements.operands(), line });
    }
  }
  if (isOpen) builder.reportTruncated(statements.line, "DFHMSD TYPE=FINAL");
  return builder.finish();
}

export function bmsScanner(): ScanSource {
  const lexicon = new Lexicon({ word: "#$@_" }, ["DFHMSD", "DFHMDI", "DFHMDF", "COPY", "END"]);
  return (text, builder) => scanBms(text, builder, lexicon);
}
