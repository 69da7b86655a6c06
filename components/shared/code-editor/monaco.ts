import * as monaco from "monaco-editor/editor";
import "monaco-editor/features/register.all";
import { type Dialect, dialects, highlightLine } from "@/lib/text/languages/editing/dialects";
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

for (const dialect of Object.keys(dialects) as Dialect[]) {
  monaco.languages.register({ id: dialect });
  monaco.languages.setLanguageConfiguration(dialect, { wordPattern: new RegExp(`${NAME_CHARACTER}+`, "gu") });
  monaco.languages.setTokensProvider(dialect, {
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
