import type { Metadata } from "next";
import type { ReactNode } from "react";
import { LastVerify } from "@/components/admin/dashboard/standing";
import { tryRead } from "@/components/primitives/operations/read";
import { Card } from "@/components/primitives/ui/card";
import { Facts } from "@/components/primitives/ui/facts";
import { FailureNotice } from "@/components/primitives/ui/notice";
import { Time } from "@/components/primitives/ui/time";
import { formatBytes } from "@/lib/text/formats/measures";

export const metadata: Metadata = { title: "Control information" };

export default async function ControlPage(): Promise<ReactNode> {
  const found = await tryRead("system.control", {});
  if (!found.ok) return <FailureNotice failure={found} />;
  const { data } = found;
  return (
    <div className="grid gap-5 md:grid-cols-2">
      <Card title="This installation" padded>
        <Facts
          facts={{
            Paceline: data.version,
            Node: data.node,
            Postgres: data.postgres,
            "Data folder": <code>{data.home}</code>,
            Database: <code>{data.database}</code>,
            "In use since": data.inUseSince && <Time at={data.inUseSince} exact />,
            "Last verify": <LastVerify last={data.lastVerify} />,
          }}
        />
      </Card>
      <Card title="Storage" padded>
        <Facts
          facts={{
            Applications: data.applications,
            "Audit records": data.auditRecords.toLocaleString("en"),
            "Whole database": formatBytes(data.databaseSize),
            "Sources and loadables": formatBytes(data.contentsSize),
            "Audit trail": formatBytes(data.auditSize),
            "Free at the data folder": data.freeSpace !== null && formatBytes(data.freeSpace),
          }}
        />
      </Card>
    </div>
  );
}
