import type { ReactNode } from "react";
import { read } from "@/components/primitives/operations/read";
import type { EventDetails } from "@/components/primitives/operations/views";
import { withQuery } from "@/components/primitives/site/addresses";
import { ButtonLink } from "@/components/primitives/ui/button";
import { Card } from "@/components/primitives/ui/card";
import { DownloadLink } from "@/components/primitives/ui/download-link";
import { Facts } from "@/components/primitives/ui/facts";
import { Notice } from "@/components/primitives/ui/notice";
import { Time } from "@/components/primitives/ui/time";
import { counted } from "@/lib/text/formats/counted";
import { lastSegment } from "@/lib/text/formats/relative-path";
import { senderFacts } from "./sender-facts";

const kinds = { package: "package", systrans: "work file" };

/** On an event's page: the file that it takes its objects from, and the one that it has written. */
export async function WorkFilePanel({ event }: { event: EventDetails }): Promise<ReactNode> {
  const { name, application, from, to } = event;
  const takes =
    (event.fromType === "external" && event.toType !== "retire") || event.options.transfer === "include";
  if (!takes && !event.options.workFile && event.toType !== "external") return null;
  const { sent, received, withdrawn } = await read("workFile.show", { event: name });
  const load = takes && !event.refusals.modify && (
    <ButtonLink
      variant={received ? "plain" : "primary"}
      href={withQuery("/load", { application, from, to, event: name })}
    >
      {received ? "Load another file" : "Load its file"}
    </ButtonLink>
  );
  return (
    <>
      {load && !received && (
        <Notice actions={load}>This event takes its objects from a work file or package.</Notice>
      )}
      {received && (
        <Card title={`Loaded ${kinds[received.kind]}`} note={received.fileName} actions={load} padded>
          <Facts
            facts={{
              ...senderFacts(received.sender),
              Loaded: (
                <>
                  <Time at={received.at} exact /> by {received.username}
                </>
              ),
              "SHA-256": <code className="text-xs">{received.sha256}</code>,
            }}
          />
        </Card>
      )}
      {sent && (
        <Card
          title={`The ${kinds[sent.kind]} to send`}
          actions={
            <DownloadLink href={withQuery("/api/work-file", { event: name })}>
              {lastSegment(sent.file)}
            </DownloadLink>
          }
          padded
        >
          <Facts
            facts={{
              Size: counted(sent.size, "byte"),
              "SHA-256": <code className="text-xs">{sent.sha256}</code>,
            }}
          />
          <p className="text-sm text-muted">
            Tell the receiver this SHA-256 by another way than the file goes, so that they can check it.
          </p>
        </Card>
      )}
      {withdrawn && (
        <Notice tone="warn">
          Its work file is no longer given out. A copy that has been sent is not recalled, so tell the
          receiver.
        </Notice>
      )}
    </>
  );
}
