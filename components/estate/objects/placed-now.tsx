import type { ReactNode } from "react";
import type { ObjectHistory } from "@/components/primitives/operations/views";
import { objectAddress } from "@/components/primitives/site/addresses";
import { Card } from "@/components/primitives/ui/card";
import { TextLink } from "@/components/primitives/ui/link";
import { Time } from "@/components/primitives/ui/time";

const order = ["development", "maintenance", "test", "production"];

export function PlacedNow({ object }: { object: ObjectHistory }): ReactNode {
  const open = object.placements
    .filter(({ until }) => until === null)
    .sort((a, b) => order.indexOf(a.statusType) - order.indexOf(b.statusType));
  return (
    <Card title="Where it is now">
      {open.length === 0 && <p className="px-4 py-3 text-sm text-muted">Only in CONTROL.</p>}
      <ul className="divide-y text-sm">
        {open.map(({ status, version, from }) => (
          <li key={status} className="flex items-start justify-between gap-2 px-4 py-2">
            <div className="min-w-0">
              <div className="truncate font-medium">{status}</div>
              <div className="text-xs text-muted">
                since <Time at={from} exact />
              </div>
            </div>
            <TextLink href={objectAddress(object.application, object, { version })} className="shrink-0">
              Version {version}
            </TextLink>
          </li>
        ))}
      </ul>
    </Card>
  );
}
