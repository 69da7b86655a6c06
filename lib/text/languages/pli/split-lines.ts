import { type Splitter, withoutCardNumber } from "../line-parts";

export const splitPli: Splitter = (lines) => {
  let open = "";
  return lines.map((line) => {
    const { text, sequence } = withoutCardNumber(line);
    const verbatim = open === "'" || open === '"';
    let [code, comment] = ["", ""];
    for (const [piece] of text.matchAll(/\/\*|\*\/|['"]|[^/*'"]+|./gs)) {
      if (open === "" && /^(?:\/\*|['"])$/.test(piece)) open = piece === "/*" ? "*/" : piece;
      else if (piece === open) open = "";
      if (open === "*/" || (piece === "*/" && open === "")) comment += piece;
      else code += piece;
    }
    return { code, comment, sequence, verbatim };
  });
};
