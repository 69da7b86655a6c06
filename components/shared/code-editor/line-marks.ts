import "./gutter.css";
import type { editor } from "monaco-editor/editor";
import type { Marks } from "@/lib/text/languages/editing/command";
import { monaco } from "./monaco";

function atLine(line: number, options: editor.IModelDecorationOptions): editor.IModelDeltaDecoration {
  const stickiness = monaco.editor.TrackedRangeStickiness.NeverGrowsWhenTypingAtEdges;
  return { range: new monaco.Range(line, 1, line, 1), options: { ...options, stickiness } };
}

/** The letters in the gutter. They move with their lines as the text is typed. */
export class LineMarks {
  private readonly marked: editor.IEditorDecorationsCollection;
  private readonly found: editor.IEditorDecorationsCollection;
  private names: string[] = [];
  /** Monaco's undo knows nothing of marks, so they are kept for each text that a command met or made. */
  private readonly kept = new Map<number, Marks>();

  constructor(
    view: editor.ICodeEditor,
    private readonly model: editor.ITextModel,
  ) {
    this.marked = view.createDecorationsCollection();
    this.found = view.createDecorationsCollection();
    // The editor's own event comes too early, before an undo has put the version back.
    model.onDidChangeContent(({ isUndoing, isRedoing }) => {
      if (!isUndoing && !isRedoing) return;
      this.found.clear();
      const marks = this.kept.get(model.getAlternativeVersionId());
      if (marks) this.set(marks);
    });
  }

  get(): Marks {
    return Object.fromEntries(
      this.names.map((name, at) => [name, this.marked.getRange(at)?.startLineNumber]),
    );
  }

  set(marks: Marks): void {
    this.names = Object.keys(marks);
    this.marked.set(
      Object.entries(marks).map(([name, line]) =>
        atLine(line, { glyphMarginClassName: `line-mark line-mark-${name}` }),
      ),
    );
    this.kept.set(this.model.getAlternativeVersionId(), marks);
  }

  flag(lines: readonly number[]): void {
    this.found.set(lines.map((line) => atLine(line, { linesDecorationsClassName: "line-found" })));
  }
}
