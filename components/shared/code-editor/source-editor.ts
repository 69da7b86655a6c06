import type { editor, IRange } from "monaco-editor/editor";
import type { Marker } from "@/components/editing/editor/views";
import type { Conflict } from "@/lib/text/compare/conflict-marks";
import type { Cursor, Memory } from "@/lib/text/languages/editing/command";
import type { Dialect } from "@/lib/text/languages/editing/dialect";
import { findDefinition, findName } from "@/lib/text/languages/editing/names";
import {
  editBetween,
  type Outcome,
  runCommand,
  type TextEdit,
} from "@/lib/text/languages/editing/run-command";
import { LineMarks } from "./line-marks";
import { monaco } from "./monaco";
import { followTheme } from "./themes";

/** What the user asks of the page from inside the text. */
export type EditorRequest = "definition" | "users" | "command-line";

/** A place in the editor's history. Undo and redo revisit one, and any other change makes a new one. */
export interface Step {
  id: number;
  revisited: boolean;
}

export interface Listener {
  onText(text: string, step: Step): void;
  onCursor(cursor: Cursor): void;
  onRequest(request: EditorRequest): void;
}

const LINE_HEIGHT = 20;
const severities = {
  error: monaco.MarkerSeverity.Error,
  warning: monaco.MarkerSeverity.Warning,
  note: monaco.MarkerSeverity.Info,
};

export const editorOptions: editor.IStandaloneEditorConstructionOptions = {
  ariaLabel: "Source. Press Escape to leave it for the command line.",
  automaticLayout: true,
  fontFamily: '"JetBrains Mono Variable", ui-monospace, monospace',
  fontSize: 13,
  lineHeight: LINE_HEIGHT,
  glyphMargin: true,
  lineNumbersMinChars: 3,
  lineDecorationsWidth: 16,
  folding: false,
  minimap: { enabled: false },
  stickyScroll: { enabled: false },
  guides: { indentation: false },
  renderLineHighlightOnlyWhenFocus: true,
  fixedOverflowWidgets: true,
  scrollbar: { alwaysConsumeMouseWheel: false },
  occurrencesHighlight: "off",
  links: false,
  colorDecorators: false,
  // Columns have meaning in these languages, so nothing may be typed or tidied but what the user asks for.
  quickSuggestions: false,
  unusualLineTerminators: "off",
};

/** One Monaco editor, in the terms that the page uses. */
export class SourceEditor {
  private readonly view: editor.IStandaloneCodeEditor;
  private readonly model: editor.ITextModel;
  private readonly marks: LineMarks;
  private readonly life = new AbortController();
  private readonly tints: editor.IEditorDecorationsCollection;
  private memory: Memory = {};
  private entered = { line: 0, lines: 0, text: "" };

  constructor(
    host: HTMLElement,
    text: string,
    private readonly dialect: Dialect,
    listener: Listener,
  ) {
    this.model = monaco.editor.createModel(text, dialect.name);
    this.model.setEOL(monaco.editor.EndOfLineSequence.LF);
    this.model.updateOptions({ insertSpaces: true, indentSize: dialect.indent ?? 4, tabSize: 8 });
    followTheme(monaco.editor, this.life.signal);
    this.view = monaco.editor.create(host, {
      ...editorOptions,
      model: this.model,
      rulers: dialect.rulers,
    });
    this.marks = new LineMarks(this.view, this.model);
    this.tints = this.view.createDecorationsCollection();
    this.noteLine();
    this.listen(listener);
    // The rulers are placed by the width of a character, which is known only once the font has come.
    void document.fonts
      .load(`${editorOptions.fontSize}px ${editorOptions.fontFamily}`)
      .then(monaco.editor.remeasureFonts, () => {});
  }

  private listen({ onText, onCursor, onRequest }: Listener): void {
    const { KeyCode, KeyMod } = monaco;
    this.view.onDidChangeModelContent(({ isUndoing, isRedoing }) =>
      onText(this.text, { id: this.model.getAlternativeVersionId(), revisited: isUndoing || isRedoing }),
    );
    this.view.onDidChangeCursorPosition(() => {
      this.noteLine();
      onCursor(this.cursor);
    });
    this.view.onMouseUp(({ event, target }) => {
      const onText = target.type === monaco.editor.MouseTargetType.CONTENT_TEXT;
      if (onText && event.leftButton && (event.ctrlKey || event.metaKey)) onRequest("definition");
    });
    const nothingToClose =
      "editorTextFocus && !findWidgetVisible && !suggestWidgetVisible && !markersNavigationVisible && !editorHasMultipleSelections";
    const actions = [
      {
        id: "definition",
        label: "Go to definition",
        keybindings: [KeyCode.F12],
        contextMenuGroupId: "navigation",
      },
      {
        id: "users",
        label: "Find users",
        keybindings: [KeyMod.Shift | KeyCode.F12],
        contextMenuGroupId: "navigation",
      },
      {
        id: "command-line",
        label: "Go to the command line",
        keybindings: [KeyCode.Escape],
        keybindingContext: nothingToClose,
      },
    ] satisfies (Omit<editor.IActionDescriptor, "run"> & { id: EditorRequest })[];
    for (const action of actions) {
      const added = this.view.addAction({ ...action, run: () => onRequest(action.id) });
      this.life.signal.addEventListener("abort", () => added.dispose());
    }
  }

  /** For .L, which puts a line back as it was when the cursor came to it. */
  private noteLine(): void {
    const [{ line }, lines] = [this.cursor, this.model.getLineCount()];
    if (line !== this.entered.line || lines !== this.entered.lines)
      this.entered = { line, lines, text: this.model.getLineContent(line) };
  }

  get text(): string {
    return this.model.getValue(monaco.editor.EndOfLinePreference.LF, true);
  }

  get cursor(): Cursor {
    const position = this.view.getPosition();
    return { line: position?.lineNumber ?? 1, column: position?.column ?? 1 };
  }

  /** The name at the cursor, in upper case. */
  get word(): string | undefined {
    const { line, column } = this.cursor;
    const word = this.model.getWordAtPosition({ lineNumber: line, column });
    // A Natural line number or a COBOL sequence number may be glued to it.
    return (
      (word?.startColumn === 1 ? word.word.replace(/^\d{4,6}/, "") : word?.word)?.toUpperCase() || undefined
    );
  }

  focus(): void {
    this.view.focus();
  }

  goTo({ line, column }: Cursor): void {
    this.view.setPosition({ lineNumber: line, column });
    this.view.revealLineInCenterIfOutsideViewport(this.cursor.line, monaco.editor.ScrollType.Immediate);
    this.focus();
  }

  /** Answers whether this text defines the name. */
  goToDefinition(name: string): boolean {
    const found = findDefinition(this.dialect, this.model.getLinesContent(), name);
    if (found) this.goTo(found);
    return found !== undefined;
  }

  /** One undo brings the present text back. */
  replace(text: string): void {
    this.apply(editBetween(this.text, text));
  }

  /** No undo leads back from this text. */
  reset(text: string): void {
    this.model.setValue(text);
    this.model.setEOL(monaco.editor.EndOfLineSequence.LF);
  }

  private apply(edit: TextEdit | undefined): void {
    if (!edit) return;
    const range = monaco.Range.fromPositions(
      this.model.getPositionAt(edit.start),
      this.model.getPositionAt(edit.end),
    );
    this.view.pushUndoStop();
    this.view.executeEdits("command", [{ range, text: edit.text }], this.view.getSelections() ?? undefined);
    this.view.pushUndoStop();
  }

  run(command: string): Outcome {
    const marks = this.marks.get();
    const outcome = runCommand(
      {
        ...{ text: this.text, dialect: this.dialect, cursor: this.cursor, marks, memory: this.memory },
        top: this.view.getVisibleRanges()[0]?.startLineNumber ?? 1,
        pageLines: Math.floor(this.view.getLayoutInfo().height / LINE_HEIGHT),
        lineAsEntered: this.entered.text,
      },
      command,
    );
    this.memory = outcome.memory;
    if (outcome.refused || outcome.recall) return outcome;
    this.marks.set(marks);
    this.apply(outcome.edit);
    this.marks.set(outcome.marks);
    if (outcome.found || outcome.edit) this.marks.flag(outcome.found ?? []);
    this.goTo(outcome.cursor ?? this.cursor);
    if (outcome.top)
      this.view.setScrollTop(this.view.getTopForLineNumber(outcome.top), monaco.editor.ScrollType.Immediate);
    if (outcome.request === "find") void this.view.getAction("actions.find")?.run();
    return outcome;
  }

  showMarker(marker: Marker): void {
    const { startLineNumber, startColumn } = this.rangeOf(marker);
    this.goTo({ line: startLineNumber, column: startColumn });
  }

  private rangeOf({ line: given, word }: Marker): IRange {
    const line = Math.min(given, this.model.getLineCount());
    const found = word && findName(this.model.getLinesContent(), line, word);
    if (found) return new monaco.Range(found.line, found.column, found.line, found.column + word.length);
    return new monaco.Range(
      line,
      this.model.getLineFirstNonWhitespaceColumn(line) || 1,
      line,
      this.model.getLineMaxColumn(line),
    );
  }

  mark(markers: readonly Marker[]): void {
    const placed = markers.map((marker) => ({
      ...this.rangeOf(marker),
      severity: severities[marker.severity],
      message: marker.message,
    }));
    monaco.editor.setModelMarkers(this.model, "paceline", placed);
  }

  showConflicts(conflicts: readonly Conflict[]): void {
    const over = (
      first: number,
      last: number,
      options: editor.IModelDecorationOptions,
    ): editor.IModelDeltaDecoration[] =>
      first > last
        ? []
        : [
            {
              range: new monaco.Range(first + 1, 1, last + 1, 1),
              options: { isWholeLine: true, ...options },
            },
          ];
    this.tints.set(
      conflicts.flatMap(({ mine, base, theirs, end }) => [
        ...over(mine, base - 1, { className: "conflict-mine" }),
        ...over(base, theirs - 1, { className: "conflict-base" }),
        ...over(theirs, end, { className: "conflict-theirs" }),
        ...[mine, base, theirs, end].flatMap((at) => over(at, at, { inlineClassName: "conflict-mark" })),
      ]),
    );
  }

  dispose(): void {
    this.life.abort();
    this.view.dispose();
    this.model.dispose();
  }
}
