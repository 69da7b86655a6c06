import { type ReactNode, use } from "react";
import { RequestField } from "@/components/shared/fields/request-field";
import type { Path } from "@/components/primitives/operations/views";
import { Card } from "@/components/primitives/ui/card";
import { TextArea, TextField } from "@/components/primitives/ui/fields";
import { FailureContext } from "@/components/primitives/ui/form";
import { Notice } from "@/components/primitives/ui/notice";
import type { OutputOf } from "@/lib/assembly/operations/registry";
import { listSome } from "@/lib/text/refusal";
import { ObjectPicker } from "./object-picker";
import type { Draft } from "./use-draft";

interface Props {
  path: Path;
  origin: OutputOf<"object.changes">;
  draft: Draft;
  /** An event that exists keeps its name. */
  named: boolean;
  /** The list picks among old versions or the objects of a work file, which the picker does not know. */
  listOnly: boolean;
}

export function ObjectsStep({ path, origin, draft, named, listOnly }: Props): ReactNode {
  const refused = use(FailureContext)?.field === "list";
  return (
    <>
      {origin.problems.map((problem) => (
        <Notice key={problem} tone="warn">
          {problem}
        </Notice>
      ))}
      {origin.deleted.length > 0 && (
        <Notice>
          Deleted in {path.from}, and still in {path.to}: {listSome(origin.deleted.map(({ name }) => name))}.
          Only a retirement removes an object.
        </Notice>
      )}
      <div className="grid items-start gap-5 lg:grid-cols-[minmax(0,1fr)_21rem]">
        {listOnly ? (
          <Card padded>
            <TextArea
              name="list"
              label="Object list"
              rows={12}
              className="font-mono"
              hint="NAME,TYPE on each line; to or from ARCHIVE also NAME,TYPE,VERSION. Ranges work: ORD*,* or *,*."
              value={draft.list}
              onChange={({ target }) => draft.edit({ list: target.value })}
            />
          </Card>
        ) : (
          <ObjectPicker
            path={path}
            origin={origin}
            gitRef={draft.options.ref ?? undefined}
            list={draft.list}
            onChange={(list) => draft.edit({ list })}
            refused={refused}
          />
        )}
        <Card padded className="max-lg:order-first">
          <TextArea
            name="description"
            label="Description"
            hint="What changes and why, for whoever approves it."
            value={draft.description}
            onChange={({ target }) => draft.edit({ description: target.value })}
          />
          <RequestField value={draft.request} onChange={(request) => draft.edit({ request })} />
          {!named && (
            <TextField
              name="event"
              label="Event name"
              placeholder="The application's next number"
              value={draft.name}
              onChange={({ target }) => draft.edit({ name: target.value })}
            />
          )}
        </Card>
      </div>
    </>
  );
}
