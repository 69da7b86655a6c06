import type { ReactNode } from "react";
import { Badge } from "@/components/primitives/ui/badge";
import { Card } from "@/components/primitives/ui/card";
import type { Result } from "@/lib/web/gateway";
import type { Check, Marker } from "./views";

const tones = { error: "bad", warning: "warn", note: "neutral" } as const;

function standIn(check: Result<Check> | undefined): string {
  if (!check) return "Checking…";
  return check.ok ? "No reference is unresolved." : `The text was not checked. ${check.message}`;
}

export function Problems({
  check,
  onShow,
}: {
  check: Result<Check> | undefined;
  onShow: (marker: Marker) => void;
}): ReactNode {
  const markers = check?.ok ? check.data.markers : [];
  return (
    <Card title="Problems" note={markers.length || undefined}>
      {markers.length === 0 && <p className="px-4 py-3 text-sm text-muted">{standIn(check)}</p>}
      <ul className="max-h-96 divide-y overflow-y-auto text-sm">
        {markers.map((marker, at) => (
          <li key={at}>
            <button
              type="button"
              onClick={() => onShow(marker)}
              className="w-full px-4 py-2 text-left -outline-offset-2 hover:bg-subtle"
            >
              <span className="flex items-center justify-between gap-2 font-medium">
                Line {marker.line} <Badge tone={tones[marker.severity]}>{marker.severity}</Badge>
              </span>
              <span className="wrap-anywhere text-muted">{marker.message}</span>
            </button>
          </li>
        ))}
      </ul>
    </Card>
  );
}
