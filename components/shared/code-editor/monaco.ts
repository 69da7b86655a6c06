import * as monaco from "monaco-editor/editor";
import "monaco-editor/features/register.all";
import { highlightLine } from "@/lib/text/languages/editing/dialect";
import { dialects } from "@/lib/text/languages/editing/dialects";
import { NAME_CHARACTER } from "@/lib/text/languages/editing/names";
import { defineThemes } from "./themes";

/** What a line leaves open for the next, in the form that Monaco keeps. */
class Carried implements monaco.languages.IState {
  constructor(readonly open: string) {}

  clone(): Carried {
    return this;
  }

  equals(other: Carried): boolean {
    return other.open === this.open;
  }
}

(self as { MonacoEnvironment?: monaco.Environment }).MonacoEnvironment = {
  getWorker: () => new Worker(new URL("./monaco.worker.ts", import.meta.url), { type: "module" }),
};

for (const dialect of dialects) {
  monaco.languages.register({ id: dialect.name });
  monaco.languages.setLanguageConfiguration(dialect.name, {
    wordPattern: new RegExp(`${NAME_CHARACTER}+`, "gu"),
  });
  monaco.languages.setTokensProvider(dialect.name, {
    getInitialState: () => new Carried(""),
    tokenize(line, state) {
      const { stretches, carried } = highlightLine(dialect, line, (state as Carried).open);
      return {
        tokens: stretches.map(({ start, style }) => ({ startIndex: start, scopes: style })),
        endState: new Carried(carried),
      };
    },
  });
}
defineThemes(monaco.editor);

export { monaco };
