import type { OutputOf } from "@/lib/assembly/operations/registry";

export type Me = OutputOf<"user.me">;
export type Application = OutputOf<"application.show">;
export type LinkedStatus = Application["statuses"][number];
export type Path = Application["paths"][number];
export type EventSummary = OutputOf<"event.list">["items"][number];
export type EventDetails = OutputOf<"event.show">;
export type EventOptions = EventDetails["options"];
export type PlanEntry = EventDetails["plan"][number];
export type Finding = EventDetails["findings"][number];
export type SourceText = NonNullable<OutputOf<"event.change">["after"]>;
export type ObjectHistory = OutputOf<"object.show">;
