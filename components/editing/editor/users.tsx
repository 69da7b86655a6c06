import type { ReactNode } from "react";
import { useRead } from "@/components/primitives/operations/use-read";
import { Card } from "@/components/primitives/ui/card";
import { TextLink } from "@/components/primitives/ui/link";
import { FailureNotice } from "@/components/primitives/ui/notice";
import { Loading } from "@/components/primitives/ui/spinner";
import { neighbourAddress } from "./neighbour";
import type { FileAddress } from "./views";

export type Used = Omit<FileAddress, "status">;

export function Users({ file: { application, status }, of }: { file: FileAddress; of: Used }): ReactNode {
  const { data, error } = useRead(
    "editor.users",
    { application, status, name: of.name, type: of.type, owner: of.application },
    { onFocus: false },
  );
  return (
    <Card title={`Users of ${of.name}`} note={data?.total || undefined}>
      {!data && !error && <Loading />}
      <FailureNotice failure={error} />
      {data?.total === 0 && (
        <p className="px-4 py-3 text-sm text-muted">No saved source uses it in {status}.</p>
      )}
      <ul className="max-h-96 divide-y overflow-y-auto text-sm">
        {data?.items.map(({ application: owner, name, type, version, line, method }, at) => (
          <li key={at} className="flex items-baseline justify-between gap-2 px-4 py-2">
            <TextLink
              href={neighbourAddress(
                status,
                { application: owner ?? application, name, type: type ?? "", version },
                { line },
              )}
              className="font-mono"
            >
              {owner === application ? name : `${owner}/${name}`}
            </TextLink>
            <span className="text-right text-xs text-muted">
              {method}, line {line}
            </span>
          </li>
        ))}
      </ul>
      {data && data.total > data.items.length && (
        <p className="border-t px-4 py-2 text-xs text-muted">and {data.total - data.items.length} more</p>
      )}
    </Card>
  );
}
