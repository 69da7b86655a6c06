import { Refusal } from "@/lib/text/refusal";
import { type CodePage, isEbcdic } from "@/lib/text/formats/code-pages";
import { lineEncoder } from "@/lib/text/compare/rewrite-text";
import { packDdm } from "./ddm-records";
import { checksumOf, OWN_SYSTEM, transferLetters, type TransferObject } from "./layout";

/** The release of Natural whose work files these follow. */
const RELEASE = "NAT6313";
const RECORD_LENGTH = 96;
const TAG_LENGTH = 4;

export interface SystransWriter {
  header(writtenAt: string, objects: number): Buffer;
  /** Refuses what the format or the code page cannot hold, with the line named. `lost` is left out of a DDM. */
  object(object: TransferObject): { bytes: Buffer; lost: string[] };
}

function stamp(time: string | null): string {
  return (time ?? "").replace(/\D/g, "").slice(0, 14).padEnd(15, "0");
}

/** EBCDIC is written as fixed records, ready for a binary transfer, and any other code page as lines. */
export function systransWriter(codePage: CodePage): SystransWriter {
  const encode = lineEncoder(codePage);
  const fixed = isEbcdic(codePage);
  const record = (text: string, line = 0): Uint8Array => {
    if (fixed && text.length > RECORD_LENGTH)
      throw new Refusal(
        "invalid",
        "line-does-not-fit",
        `Line ${line} has ${text.length - TAG_LENGTH} characters, and a record holds ${RECORD_LENGTH - TAG_LENGTH}.`,
      );
    return encode(fixed ? text.padEnd(RECORD_LENGTH) : `${text}\n`, line);
  };
  return {
    header: (writtenAt, objects) =>
      Buffer.from(record(`*H**${fixed ? "E" : "A"}${RELEASE}${stamp(writtenAt)}${OWN_SYSTEM} ${objects}`)),
    object({ library, name, type, text, user, savedAt }) {
      const letter = transferLetters[type];
      if (!letter)
        throw new Refusal(
          "invalid",
          "not-for-work-file",
          "The format carries Natural sources and DDMs only.",
        );
      const ddm = type === "V" ? packDdm(text) : undefined;
      const lines = ddm?.sources ?? text.replace(/\n$/, "").split("\n");
      const sources = lines.map((line) => `*S**${line}`.trimEnd());
      const place = library.padEnd(8) + name.padEnd(32);
      const size = String(sources.reduce((sum, source) => sum + source.length - TAG_LENGTH, 0)).padStart(
        10,
        "0",
      );
      const before = [
        `${"*C**".padEnd(36)}${place}${letter} S   NN`,
        `*D01${RELEASE}${letter} ${place}${user
          .replace(/[^\w#$@-]/g, "_")
          .slice(0, 8)
          .padEnd(24)}S`,
        `${"*D02".padEnd(16)}${stamp(savedAt)}${stamp(savedAt)}${size}`,
      ];
      const page = fixed ? `IBM${codePage.slice(4).padStart(codePage.length > 7 ? 5 : 3, "0")}` : codePage;
      const after = `*D04${(ddm?.numbers ?? "").padEnd(17)}${page}`;
      const system = `*D03${OWN_SYSTEM}${checksumOf([...before, after, ...sources])}`;
      const bytes = Buffer.concat([
        ...[...before, system, after].map((text) => record(text)),
        ...sources.map((source, at) => record(source, at + 1)),
        record("*E"),
      ]);
      return { bytes, lost: ddm?.lost ?? [] };
    },
  };
}
