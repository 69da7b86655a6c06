"use client";

import { type ReactNode, use, useRef, useState } from "react";
import { change } from "@/components/primitives/operations/actions";
import { Card } from "@/components/primitives/ui/card";
import { Checkbox, SelectField, TextArea, TextField } from "@/components/primitives/ui/fields";
import { FailureContext, Form, type FormValues } from "@/components/primitives/ui/form";
import { Notice } from "@/components/primitives/ui/notice";
import { codePages } from "@/lib/text/formats/code-page-names";
import type { OutputOf } from "@/lib/assembly/operations/registry";
import type { Result } from "@/lib/web/gateway";
import { ImportResult } from "./import-result";
import { SourcePicker } from "./source-picker";
import { type Source, uploadSource } from "./upload";

type Imported = OutputOf<"import.upload">;

function DuplicatesAdvice(): ReactNode {
  if (use(FailureContext)?.field !== "skipDuplicates") return null;
  return (
    <Notice tone="warn" title="Two ways on, with no second upload">
      To keep one of the files, put the other&apos;s path under “Leave out”. To take neither, tick “Skip files
      that share a name”. Then import again.
    </Notice>
  );
}

export function ImportForm(): ReactNode {
  const [source, setSource] = useState<Source>();
  const [imported, setImported] = useState<Imported>();
  // The server keeps an upload after a refusal, so other options need not send it again.
  const uploads = useRef(new WeakMap<Source, string>());

  async function submit({ text, checked }: FormValues): Promise<Result<Imported>> {
    if (!source)
      return {
        ok: false,
        kind: "invalid",
        code: "no-file-chosen",
        message: "Choose a folder or a zip first.",
      };
    let upload = uploads.current.get(source);
    if (!upload) {
      const sent = await uploadSource(source);
      if (!sent.ok) return sent;
      uploads.current.set(source, (upload = sent.data.upload));
    }
    return change("import.upload", {
      upload,
      fileName: source.kind === "zip" ? source.name : `${source.name}.zip`,
      application: text("application") || undefined,
      encoding: text("encoding") || undefined,
      exclude: text("exclude").match(/\S(.*\S)?/g) ?? [],
      checkOut: checked("checkOut"),
      skipDuplicates: checked("skipDuplicates"),
    });
  }

  if (imported) return <ImportResult result={imported} onAgain={() => setImported(undefined)} />;
  return (
    <Card padded>
      <Form
        submit={submit}
        submitLabel="Import"
        onDone={(result) => {
          setImported(result);
          setSource(undefined);
        }}
      >
        <SourcePicker source={source} onChange={setSource} />
        <div className="grid gap-4 sm:grid-cols-2">
          <TextField
            name="application"
            label="Application name"
            term="--app"
            hint="Without one, each Natural library or the folder gives its own."
          />
          <SelectField
            name="encoding"
            label="Code page"
            term="--encoding"
            hint="Needed only to tell EBCDIC pages apart."
            choices={[["", "Detect for each file"], ...codePages]}
          />
        </div>
        <TextArea
          name="exclude"
          label="Leave out"
          term="--exclude"
          rows={2}
          className="font-mono"
          hint="A path or pattern on each line, such as old/**."
        />
        <Checkbox name="checkOut" label="Put the files into DEVELOPMENT, ready to edit" defaultChecked />
        <Checkbox name="skipDuplicates" label="Skip files that share a name" term="--skip-duplicates" />
        <DuplicatesAdvice />
      </Form>
    </Card>
  );
}
