import { afterOperands, type Splitter, withoutCardNumber } from "../line-parts";

function endsInLiteral(text: string, startsInOne: boolean): boolean {
  return (text.split("'").length % 2 === 0) !== startsInOne;
}

export const splitJcl: Splitter = (lines) => {
  let [continued, inLiteral, inCondition] = [false, false, false];
  let dataEnd: string | undefined;
  return lines.map((line) => {
    const { text, sequence } = withoutCardNumber(line);
    if (dataEnd !== undefined && !(continued && text.startsWith("// "))) {
      if (text.startsWith(dataEnd)) dataEnd = undefined;
      return { code: text, sequence, verbatim: true };
    }
    if (text.startsWith("//*")) return { code: "", comment: text, sequence };
    if (!text.startsWith("//")) return { code: text, sequence, verbatim: true };
    inCondition ||= /^\/\/\S* +IF\b/.test(text);
    const verbatim = inLiteral;
    const parts =
      inLiteral || inCondition
        ? { code: text }
        : afterOperands(text, continued ? /^\/\/ +/ : /^\/\/\S* +\S+ +/);
    inCondition &&= !/\bTHEN\b/.test(text);
    inLiteral = endsInLiteral(parts.code, inLiteral);
    continued = /,(?: +\S)?$/.test(parts.code.trimEnd());
    dataEnd =
      /\bDLM='?([^\s']{2})/.exec(parts.code)?.[1] ?? (/ DD +DATA\b/.test(parts.code) ? "/*" : dataEnd);
    return { ...parts, sequence, verbatim };
  });
};
