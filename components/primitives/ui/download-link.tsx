import { Download } from "lucide-react";
import type { ReactNode } from "react";
import { buttonClass } from "./button";

export function DownloadLink({ href, children }: { href: string; children: string }): ReactNode {
  return (
    <a href={href} aria-label={`Download ${children}`} className={buttonClass()}>
      <Download /> {children}
    </a>
  );
}
