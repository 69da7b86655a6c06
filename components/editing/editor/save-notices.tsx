import { Download } from "lucide-react";
import { type ReactNode, useMemo } from "react";
import { siteTypes } from "@/components/primitives/site/site-types";
import { Button } from "@/components/primitives/ui/button";
import { Card } from "@/components/primitives/ui/card";
import { FailureNotice, Notice } from "@/components/primitives/ui/notice";
import { Diff } from "@/components/shared/diff/diff";
import { mergeSources } from "@/lib/text/compare/merge-sources";
import { counted } from "@/lib/text/formats/counted";
import type { FileText } from "./use-file-text";
import type { OpenedFile } from "./views";

export function download(text: string, path: string): void {
  const link = document.createElement("a");
  link.href = URL.createObjectURL(new Blob([text]));
  link.download = path.replace(/^.*\//, "");
  link.click();
  URL.revokeObjectURL(link.href);
}

interface Props {
  file: OpenedFile;
  work: FileText;
}

function DownloadButton({ file, work }: Props): ReactNode {
  return (
    <Button onClick={() => download(work.text, file.path)}>
      <Download /> Download my text
    </Button>
  );
}

function ConflictNotice({ file, work, theirs }: Props & { theirs: OpenedFile }): ReactNode {
  const { text, base } = work;
  const merged = useMemo(
    () =>
      mergeSources({ base: base.text, mine: text, theirs: theirs.text }, siteTypes().get(file.type), {
        mine: "mine: my text",
        base: "before both",
        theirs: "theirs: the file as it is now",
      }),
    [base.text, text, theirs.text, file.type],
  );
  const { conflicts, notes } = merged;
  return (
    <>
      <Notice
        tone="bad"
        title={`${file.path} changed after you opened it, so nothing was saved`}
        actions={
          <>
            <Button variant="primary" onClick={() => work.merge(merged)}>
              {conflicts + notes.length === 0 ? "Merge and save" : "Merge"}
            </Button>
            <Button onClick={() => void work.save(theirs.hash)}>Save mine over it</Button>
            <Button onClick={work.revert}>Take the file’s text</Button>
            <Button onClick={work.closeConflict}>Decide later</Button>
            <DownloadButton file={file} work={work} />
          </>
        }
      >
        {conflicts === 0
          ? "The two edits do not overlap, so a merge keeps both."
          : `A merge keeps both edits, and leaves you ${counted(conflicts, "conflict")} to settle.`}{" "}
        Saving yours over it drops the other edit, which then stays only in the audit trail. If you take the
        file’s text, Ctrl-Z brings yours back.
      </Notice>
      <Card title="What saving yours over it would change" note="from the file as it is now to your text">
        <div className="max-h-80 overflow-y-auto">
          <Diff before={theirs} after={{ ...theirs, text, hash: "unsaved" }} />
        </div>
      </Card>
    </>
  );
}

/** What stands between the text and the file: drafts, a refusal, or a conflict. */
export function SaveNotices({ file, work }: Props): ReactNode {
  const { conflict, failure, notes, otherDrafts } = work;
  if (conflict) return <ConflictNotice file={file} work={work} theirs={conflict} />;
  return (
    <>
      {failure && (
        <div className="flex flex-col items-start gap-2 *:first:w-full">
          <FailureNotice failure={failure} />
          {failure.field !== "text" && <DownloadButton file={file} work={work} />}
        </div>
      )}
      {notes.length > 0 && <Notice tone="warn">{notes.join("\n")}</Notice>}
      {work.restored && !failure && (
        <Notice
          actions={
            <Button small onClick={work.revert}>
              Discard the draft
            </Button>
          }
        >
          This is the draft that you left unsaved in this browser.
        </Notice>
      )}
      {otherDrafts > 0 && (
        <Notice
          tone="warn"
          actions={
            <Button small onClick={work.takeOtherDraft}>
              Switch drafts
            </Button>
          }
        >
          This browser has {counted(otherDrafts, "more draft")} of {file.name}, from another tab. Each is kept
          until you save or discard it.
        </Notice>
      )}
    </>
  );
}
