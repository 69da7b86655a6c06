import type { ReactNode } from "react";
import { read } from "@/components/primitives/operations/read";
import { requestAddress } from "@/components/primitives/site/addresses";
import { TextLink } from "@/components/primitives/ui/link";
import { Notice } from "@/components/primitives/ui/notice";
import { Time } from "@/components/primitives/ui/time";

export async function CheckedOutNotice({
  object: { application, name, type },
}: {
  object: { application: string; name: string; type: string };
}): Promise<ReactNode> {
  const { items } = await read("changeLog.list", { application, name, type, open: true });
  return items.map(
    ({ id, status, request, checkOut }) =>
      checkOut && (
        <Notice key={id} tone="warn">
          <p>
            {checkOut.user} has version {checkOut.version} checked out to {status}, since{" "}
            <Time at={checkOut.at} exact />
            {request && (
              <>
                , under <TextLink href={requestAddress(request)}>{request}</TextLink>
              </>
            )}
            .
          </p>
        </Notice>
      ),
  );
}
