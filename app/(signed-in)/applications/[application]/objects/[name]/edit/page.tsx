import type { Metadata } from "next";
import type { ReactNode } from "react";
import { LazyEditor } from "@/components/editing/editor/lazy-editor";
import { NotCheckedOut } from "@/components/editing/editor/not-checked-out";
import { read, tryRead } from "@/components/primitives/operations/read";
import { applicationAddress, objectAddress } from "@/components/primitives/site/addresses";
import { namesOf, type PageProps, queryOf } from "@/components/primitives/site/page-input";
import { Badge } from "@/components/primitives/ui/badge";
import { TextLink } from "@/components/primitives/ui/link";
import { PageHeader } from "@/components/primitives/ui/page-header";
import { typeLabel } from "@/components/shared/labels/type-label";
import { RefusalPage } from "@/components/shell/frame/refusal-page";

type Props = PageProps<"application" | "name">;

export async function generateMetadata(props: Props): Promise<Metadata> {
  const { application, name } = await namesOf(props);
  return { title: `Edit ${name} · ${application}` };
}

export default async function EditorPage(props: Props): Promise<ReactNode> {
  const { application, name } = await namesOf(props);
  const query = await queryOf(props);
  const status = query.status?.toUpperCase() ?? "DEVELOPMENT";
  const objects = applicationAddress(application, "objects");
  const back = { href: objects, label: `Objects of ${application}` };
  const [shown, object] = await Promise.all([
    tryRead("application.show", { application }),
    tryRead("object.show", { application, name, type: query.type }),
  ]);
  if (!shown.ok) return <RefusalPage failure={shown} />;
  if (!object.ok && !query.type) return <RefusalPage failure={object} back={back} />;
  const address = { application, status, name, type: query.type ?? (object.ok ? object.data.type : "") };
  const opened = await tryRead("editor.open", address);
  const paths = shown.data.paths.filter(({ runnable }) => runnable);
  if (!opened.ok) {
    if (opened.field !== "name" || !object.ok) return <RefusalPage failure={opened} back={back} />;
    return (
      <NotCheckedOut
        address={address}
        hasPath={paths.some(({ from, to }) => from === "CONTROL" && to === status)}
      />
    );
  }

  const file = opened.data;
  const onward = paths.filter(({ from, to }) => from === status && to !== "RETIRE").map(({ to }) => to);
  return (
    <>
      <PageHeader
        title={file.name}
        badges={
          <>
            <Badge>{typeLabel(file.type)}</Badge>
            <Badge tone="accent">{file.status}</Badge>
          </>
        }
        trail={[
          { label: "Applications", href: "/applications" },
          { label: file.application, href: applicationAddress(file.application) },
          { label: "Objects", href: objects },
        ]}
        actions={
          <p className="text-sm text-muted">
            {file.version === null ? (
              "A new file, with no version yet"
            ) : (
              <>
                {file.edited ? "Edited since " : "The same as "}
                <TextLink href={objectAddress(file.application, file, { version: file.version })}>
                  version {file.version}
                </TextLink>
              </>
            )}
          </p>
        }
      />
      <LazyEditor
        key={`${file.application} ${file.status} ${file.path}`}
        file={file}
        user={(await read("user.me", {})).name}
        destinations={onward.length > 1 ? onward.filter((to) => to !== "CONTROL") : onward}
        start={{ line: Number(query.line) || undefined, defining: query.defining }}
      />
    </>
  );
}
