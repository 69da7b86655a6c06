import * as z from "zod";
import { loadSourceText, sourceText } from "./source-text";
import { query } from "@/lib/kernel/operations/operation";
import { Refusal } from "@/lib/text/refusal";
import { findVersion, versionAddress } from "./find-version";
import { base64Of } from "./read-content";

const identity = z.object({ name: z.string(), type: z.string(), version: z.number() });

export const readObject = query({
  name: "object.read",
  summary: "A version's bytes, exactly as they came in.",
  right: "sign-in",
  access: { kind: "versions", needs: "read" },
  input: versionAddress.extend({
    loadable: z.boolean().default(false).describe("The loadable, in place of the source."),
  }),
  output: identity.extend({ path: z.string(), hash: z.string(), codePage: z.string(), base64: z.string() }),
  async run(context, input) {
    const version = await findVersion(context.tx, input);
    const [hash, path] =
      input.loadable || !version.source
        ? [version.loadable, version.loadablePath]
        : [version.source, version.sourcePath];
    if (!hash || !path)
      throw new Refusal(
        "not-found",
        "no-loadable",
        `Version ${version.number} of ${version.name} has no loadable.`,
      );
    return {
      ...version,
      version: version.number,
      hash,
      path,
      base64: await base64Of(context, hash),
    };
  },
});

export const readSource = query({
  name: "object.source",
  summary: "A version's source as text.",
  right: "sign-in",
  access: { kind: "versions", needs: "read" },
  input: versionAddress,
  output: identity.extend(sourceText.shape),
  async run({ tx }, input) {
    const version = await findVersion(tx, input);
    return { ...version, version: version.number, ...(await loadSourceText(tx, version)) };
  },
});
