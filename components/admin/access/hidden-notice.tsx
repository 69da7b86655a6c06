import type { ReactNode } from "react";
import { read } from "@/components/primitives/operations/read";
import { Notice } from "@/components/primitives/ui/notice";
import { type Kind, kindLabels } from "@/lib/text/formats/profile";

/** What a profile hides is simply absent, and a page would otherwise seem to say that there is none. */
export async function HiddenNotice({ kinds }: { kinds: Kind[] }): Promise<ReactNode> {
  const { may } = await read("user.me", {});
  const hidden = kinds.filter((kind) => may[kind] === "none").map((kind) => kindLabels[kind].toLowerCase());
  if (hidden.length === 0) return null;
  return (
    <Notice title={`Your profile hides ${hidden.join(", ")}`}>
      They are not listed or counted here. Ask an administrator if you need them.
    </Notice>
  );
}
