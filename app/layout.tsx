import "@fontsource-variable/inter";
import "@fontsource-variable/jetbrains-mono";
import "./globals.css";
import type { Metadata } from "next";
import { cookies } from "next/headers";
import type { ReactNode } from "react";
import { QueryProvider } from "@/components/primitives/operations/query-provider";
import { THEME_COOKIE, toTheme } from "@/components/shell/frame/theme";

export const metadata: Metadata = {
  title: { template: "%s · Paceline", default: "Paceline" },
  description: "Release control for Natural, COBOL and JCL applications",
  // A one-time link has its token in the address.
  referrer: "same-origin",
};

export default async function RootLayout({ children }: { children: ReactNode }): Promise<ReactNode> {
  return (
    <html lang="en" data-theme={toTheme((await cookies()).get(THEME_COOKIE)?.value)}>
      <body>
        <QueryProvider>{children}</QueryProvider>
      </body>
    </html>
  );
}
