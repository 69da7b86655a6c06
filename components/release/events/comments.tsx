"use client";

import { MessageSquare } from "lucide-react";
import { type ReactNode, useState } from "react";
import { change } from "@/components/primitives/operations/actions";
import { useRead } from "@/components/primitives/operations/use-read";
import { eventAddress } from "@/components/primitives/site/addresses";
import { Badge } from "@/components/primitives/ui/badge";
import { Button } from "@/components/primitives/ui/button";
import { Card } from "@/components/primitives/ui/card";
import { TextArea, TextField } from "@/components/primitives/ui/fields";
import { Form } from "@/components/primitives/ui/form";
import { TextLink } from "@/components/primitives/ui/link";
import { FailureNotice } from "@/components/primitives/ui/notice";
import { Time } from "@/components/primitives/ui/time";
import { useStored } from "@/components/primitives/ui/use-stored";
import type { OutputOf } from "@/lib/assembly/operations/registry";

type Comment = OutputOf<"event.comments">[number];

export function CommentText({
  comment: { user, at, text, outdated },
  about,
}: {
  comment: Comment;
  about?: ReactNode;
}): ReactNode {
  return (
    <div className="flex gap-2.5 px-4 py-2.5 text-sm">
      <MessageSquare className="mt-0.5 text-muted" />
      <div className="min-w-0 flex-1">
        <div className="flex flex-wrap items-center gap-x-2 text-muted">
          <span className="font-medium text-ink">{user}</span>
          {about}
          <Time at={at} />
          {outdated && <Badge>Outdated</Badge>}
        </div>
        <div className="wrap-anywhere whitespace-pre-line">{text}</div>
      </div>
    </div>
  );
}

interface FormProps {
  event: string;
  about?: { object: string; type: string; line?: number };
  onClose?: () => void;
}

/** What is typed is kept through a reload, until it has been sent. */
export function CommentForm({ event, about, onClose }: FormProps): ReactNode {
  const [draft = "", setDraft] = useStored<string>(
    "sessionStorage",
    `comment ${event} ${about?.object ?? ""} ${about?.type ?? ""}`,
  );
  const [sent, setSent] = useState(0);
  return (
    <div className="max-w-3xl px-4 py-3">
      <Form
        key={sent}
        submitLabel="Comment"
        submit={({ text }) =>
          change("event.comment", {
            event,
            text: text("text"),
            ...about,
            line: Number(text("line")) || about?.line,
          })
        }
        beside={onClose ? <Button onClick={onClose}>Cancel</Button> : <span />}
        onDone={() => {
          setDraft("");
          setSent(sent + 1);
          onClose?.();
        }}
      >
        <TextArea
          name="text"
          label={
            about
              ? `Comment on ${about.line ? `line ${about.line} of ` : ""}${about.object}`
              : "Add a comment"
          }
          rows={2}
          required
          autoFocus={about !== undefined}
          value={draft}
          onChange={({ target }) => setDraft(target.value)}
        />
        {about && !about.line && (
          <TextField
            name="line"
            label="Line"
            hint="Optional. A click on a line's number does the same."
            type="number"
            min={1}
            className="max-w-32"
          />
        )}
      </Form>
    </div>
  );
}

export function Comments({ event }: { event: string }): ReactNode {
  const { data = [], error } = useRead("event.comments", { event });
  return (
    <Card title="Comments" note={data.length || undefined}>
      <FailureNotice failure={error} />
      <ul>
        {data.map((comment) => (
          <li key={comment.id} className="border-b">
            <CommentText
              comment={comment}
              about={
                comment.object && (
                  <TextLink
                    href={eventAddress(event, { view: "plan", search: comment.object })}
                    className="font-mono"
                  >
                    {comment.object}
                    {comment.line && `:${comment.line}`}
                  </TextLink>
                )
              }
            />
          </li>
        ))}
      </ul>
      <CommentForm event={event} />
    </Card>
  );
}
