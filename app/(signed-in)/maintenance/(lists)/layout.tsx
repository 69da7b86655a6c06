import type { ReactNode } from "react";
import { maintenanceTabs } from "@/components/primitives/site/sections";
import { PageHeader } from "@/components/primitives/ui/page-header";
import { Tabs } from "@/components/primitives/ui/tabs";

export default function MaintenanceLayout({ children }: { children: ReactNode }): ReactNode {
  return (
    <>
      <div className="flex flex-col gap-2">
        <PageHeader title="Maintenance" />
        <Tabs label="Maintenance" tabs={maintenanceTabs} />
      </div>
      {children}
    </>
  );
}
