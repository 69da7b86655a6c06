import clsx from "clsx";
import { CircleCheck, CircleX, Info, TriangleAlert } from "lucide-react";
import type { ReactNode } from "react";
import type { Failure } from "@/lib/web/gateway";

const looks = {
  accent: { Icon: Info, box: "border-accent/25 bg-accent-soft", icon: "text-accent" },
  good: { Icon: CircleCheck, box: "border-good/25 bg-good-soft", icon: "text-good" },
  warn: { Icon: TriangleAlert, box: "border-warn/25 bg-warn-soft", icon: "text-warn" },
  bad: { Icon: CircleX, box: "border-bad/25 bg-bad-soft", icon: "text-bad" },
};

interface Props {
  tone?: keyof typeof looks;
  title?: string;
  actions?: ReactNode;
  children?: ReactNode;
}

export function Notice({ tone = "accent", title, actions, children }: Props): ReactNode {
  const { Icon, box, icon } = looks[tone];
  return (
    <div
      role={tone === "bad" ? "alert" : "status"}
      className={clsx("flex gap-2.5 rounded-md border px-3 py-2.5 text-sm", box)}
    >
      <Icon className={clsx("mt-0.5", icon)} />
      <div className="min-w-0 flex-1 wrap-anywhere whitespace-pre-line">
        {title && <div className="font-semibold">{title}</div>}
        {children}
        {actions && <div className="mt-2 flex flex-wrap gap-2">{actions}</div>}
      </div>
    </div>
  );
}

/** A refusal, if there is one. An ended sign-in is renewed in another tab, so that this one keeps its work. */
export function FailureNotice({ failure }: { failure: Failure | null | undefined }): ReactNode {
  if (!failure) return null;
  return (
    <Notice tone="bad">
      {failure.kind === "unauthenticated" ? (
        <>
          Your sign-in has ended.{" "}
          <a href="/sign-in" target="_blank" className="font-medium underline">
            Sign in again in a new tab
          </a>
          , then repeat this.
        </>
      ) : (
        failure.message
      )}
    </Notice>
  );
}
