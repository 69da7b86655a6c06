import type { ReactNode } from "react";
import { objectAddress } from "@/components/primitives/site/addresses";
import { TextLink } from "@/components/primitives/ui/link";

interface Props {
  application: string;
  /** A null version is a new file, which has no page until an event has made its first version. */
  object: { name: string; type: string; version?: number | null };
}

export function ObjectLink({ application, object }: Props): ReactNode {
  const { name, version } = object;
  if (version === null) return <span className="font-mono font-medium">{name}</span>;
  return (
    <TextLink href={objectAddress(application, object, { version })} className="font-mono">
      {name}
    </TextLink>
  );
}
