import type { Metadata } from "next";
import type { ReactNode } from "react";
import { SubscriptionDialog } from "@/components/admin/notifications/subscription-dialog";
import { read } from "@/components/primitives/operations/read";
import { Card } from "@/components/primitives/ui/card";
import { Notice } from "@/components/primitives/ui/notice";
import { PageHeader } from "@/components/primitives/ui/page-header";
import { topicLabels } from "@/lib/text/formats/notification-topics";

export const metadata: Metadata = { title: "Notifications" };

export default async function NotificationsPage(): Promise<ReactNode> {
  const me = await read("notification.show", {});
  return (
    <>
      <PageHeader title="Notifications">Paceline can tell you by mail when something needs you.</PageHeader>
      {!me.sendsMail && (
        <Notice title="No mail is sent yet">The operator has not named a mail server.</Notice>
      )}
      <Card title="Mail" actions={<SubscriptionDialog user={me} />} padded>
        {me.address && me.topics.length > 0 ? (
          <>
            <p className="wrap-anywhere">A mail goes to {me.address} when:</p>
            <ul className="list-disc pl-5">
              {me.topics.map((topic) => (
                <li key={topic}>{topicLabels[topic]}</li>
              ))}
            </ul>
          </>
        ) : (
          <p className="text-muted">
            You get no mail. Choose Edit to give an address and what to be told of.
          </p>
        )}
      </Card>
    </>
  );
}
