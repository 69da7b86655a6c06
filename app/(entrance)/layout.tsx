import type { ReactNode } from "react";
import { Logo } from "@/components/shell/frame/logo";

export default function EntranceLayout({ children }: { children: ReactNode }): ReactNode {
  return (
    <main className="mx-auto flex max-w-md flex-col items-center gap-6 px-4 pt-[14vh] pb-8">
      <Logo />
      <div className="flex w-full flex-col gap-4 rounded-xl border bg-surface p-6 shadow-xs">{children}</div>
      <p className="text-sm text-muted">Release control for Natural, COBOL and JCL</p>
    </main>
  );
}
