import { type ReactNode, useDeferredValue, useEffect, useMemo, useRef, useState } from "react";
import { ConflictList } from "@/components/editing/conflicts/conflict-list";
import { useConflicts } from "@/components/editing/conflicts/use-conflicts";
import { CommandLine, type Remark } from "@/components/editing/editor/command-line";
import { EditorHost } from "@/components/editing/editor/editor-host";
import { download } from "@/components/editing/editor/save-notices";
import { addressOf } from "@/components/editing/editor/views";
import { change } from "@/components/primitives/operations/actions";
import { useAction } from "@/components/primitives/operations/use-action";
import type { SourceText } from "@/components/primitives/operations/views";
import { siteTypes } from "@/components/primitives/site/site-types";
import { Badge } from "@/components/primitives/ui/badge";
import { Button } from "@/components/primitives/ui/button";
import { Card } from "@/components/primitives/ui/card";
import { FailureNotice, Notice } from "@/components/primitives/ui/notice";
import { Segmented } from "@/components/primitives/ui/segmented";
import { useDraft } from "@/components/primitives/ui/use-draft";
import { LeaveGuard } from "@/components/shared/code-editor/leave-guard";
import type { SourceEditor } from "@/components/shared/code-editor/source-editor";
import { useSaveKey } from "@/components/shared/code-editor/use-save-key";
import { Diff, type DiffRules } from "@/components/shared/diff/diff";
import type { OutputOf } from "@/lib/assembly/operations/registry";
import { findConflicts } from "@/lib/text/compare/conflict-marks";
import { counted } from "@/lib/text/formats/counted";
import { dialectOf } from "@/lib/text/languages/editing/dialects";
import type { Result } from "@/lib/web/gateway";

export interface MergeProps {
  merge: OutputOf<"merge.show">;
  user: string;
  /** Where to go afterwards, and the event to validate again first. */
  onward: { address: string; event?: string };
}

const views = { theirs: "Theirs", mine: "Mine", result: "Result" };

export function MergeEditor({ merge, user, onward }: MergeProps): ReactNode {
  const { texts, version, hash, type, path, ref } = merge;
  const [stored, store] = useDraft<{ text: string; hash: string }>(
    `merge ${user} ${merge.application} ${merge.status} ${path} ${version}${ref ? ` ${ref}` : ""}`,
  );
  // Decisions about a file that has changed since would drop that change.
  const [draft] = useState(stored?.hash === hash ? stored.text : undefined);
  const [outdated, setOutdated] = useState(stored?.hash === hash ? undefined : stored?.text);
  const [text, setText] = useState(draft ?? merge.text);
  const [editor, setEditor] = useState<SourceEditor>();
  const [remark, setRemark] = useState<Remark>({});
  const [view, setView] = useState<keyof typeof views>("theirs");
  const [leavingFor, setLeavingFor] = useState<string>();
  const commandLine = useRef<HTMLInputElement>(null);
  const action = useAction();

  const open = useConflicts(editor, text, `${texts.mine}\n${texts.theirs}`);
  const { conflicts } = open;
  const hasMarks = conflicts.length + open.strays.length > 0;
  useEffect(() => {
    const [first] = findConflicts(editor?.text.split("\n") ?? []);
    editor?.goTo({ line: (first?.mine ?? 0) + 1, column: 1 });
  }, [editor]);

  const edit = (edited: string): void => {
    setText(edited);
    store(edited === merge.text ? undefined : { text: edited, hash });
  };
  const send = async (): Promise<Result<unknown>> => {
    const saved = await change("merge.save", { ...addressOf(merge), ref, version, hash, text });
    if (!saved.ok && saved.field === "hash")
      return {
        ...saved,
        message: `${path} has changed meanwhile, so nothing was saved. Reload, to merge it as it is now.`,
      };
    // If it cannot be validated now, its page says why.
    if (saved.ok && onward.event) await change("event.validate", { event: onward.event });
    return saved;
  };
  const save = (): void => action.run(send, { onDone: () => store(undefined), goTo: () => onward.address });
  useSaveKey(save);

  const lagging = useDeferredValue(text);
  const sides = useMemo(() => {
    const source = (hash: string, text: string): SourceText => ({
      path,
      codePage: "utf-8",
      size: text.length,
      loadable: null,
      hash,
      text,
    });
    // Without a base, each side is shown against the other.
    const from = merge.baseVersion ? texts.base : texts[view === "mine" ? "theirs" : "mine"];
    const [before, after] = view === "result" ? [texts.theirs, lagging] : [from, texts[view]];
    return { before: source("before", before), after: source(before === after ? "before" : "after", after) };
  }, [view, texts, lagging, path, merge.baseVersion]);
  const rules = useMemo((): DiffRules => ({ ignore: ["header", "sequence"], type }), [type]);
  const base = merge.baseVersion && `version ${merge.baseVersion}`;
  const mine = `the file in ${ref ?? merge.status}`;
  const explained = {
    theirs: `from ${base ?? mine} to version ${version}`,
    mine: `from ${base ?? `version ${version}`} to ${mine}`,
    result: `from version ${version} to the merged text`,
  };
  const startAgain = (): void => editor?.replace(merge.text);
  return (
    <>
      <FailureNotice failure={action.failure} />
      {draft !== undefined && text !== merge.text && (
        <Notice
          actions={
            <Button small onClick={startAgain}>
              Start again
            </Button>
          }
        >
          This is the merge as you left it in this browser.
        </Notice>
      )}
      {outdated !== undefined && (
        <Notice
          tone="warn"
          actions={
            <>
              <Button small onClick={() => download(outdated, path)}>
                Download what I had
              </Button>
              <Button small onClick={() => setOutdated(undefined)}>
                Dismiss
              </Button>
            </>
          }
        >
          {path} has changed since you last worked on this merge, so it is merged anew.
        </Notice>
      )}
      {merge.notes.length > 0 && <Notice tone="warn">{merge.notes.join("\n")}</Notice>}
      <div className="grid items-start gap-5 lg:grid-cols-[minmax(0,1fr)_19rem]">
        <Card>
          <div className="flex flex-wrap items-center gap-2 border-b px-3 py-2">
            <code className="text-xs wrap-anywhere text-muted">{path}</code>
            <span role="status" className="mr-auto">
              <Badge tone={hasMarks ? "warn" : "good"}>
                {!hasMarks
                  ? "Ready to save"
                  : conflicts.length > 0
                    ? `${counted(conflicts.length, "conflict")} left`
                    : "Marks left"}
              </Badge>
            </span>
            <Button variant="primary" disabled={hasMarks} busy={action.pending} onClick={save}>
              Save the merge
            </Button>
          </div>
          <EditorHost
            text={text}
            dialect={dialectOf(siteTypes().get(type), texts.mine)}
            onReady={setEditor}
            onText={edit}
            onCursor={() => {}}
            onRequest={(request) => {
              if (request === "command-line") commandLine.current?.focus();
              else
                setRemark({ refused: true, message: "Save the merge first. The editor then follows names." });
            }}
          />
          <CommandLine
            input={commandLine}
            remark={remark}
            onLeave={() => editor?.focus()}
            onRun={(command) => {
              const outcome = editor?.run(command);
              setRemark(outcome ?? {});
              if (outcome?.request === "save") save();
              return outcome;
            }}
          />
        </Card>
        <div className="min-w-0 max-lg:order-first">
          <ConflictList {...open} />
        </div>
      </div>
      <Card
        title="Changes"
        note={explained[view]}
        actions={<Segmented label="Changes of" choices={views} value={view} onChange={setView} />}
      >
        <Diff {...sides} rules={rules} notStored />
      </Card>
      {text !== merge.text && !action.pending && (
        <LeaveGuard
          name={merge.name}
          leavingFor={leavingFor}
          onLeavingFor={setLeavingFor}
          onDiscard={startAgain}
        />
      )}
    </>
  );
}
