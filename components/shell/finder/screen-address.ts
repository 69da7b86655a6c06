import { dictionaryAddress } from "@/components/dictionary/addresses";
import {
  applicationAddress,
  eventAddress,
  objectAddress,
  requestAddress,
  withQuery,
  wizardAddress,
} from "@/components/primitives/site/addresses";
import type { Screen } from "@/lib/assembly/commands/run-typed-command";

type EntityScreen = Extract<Screen, { action: unknown }>;

const plainPages = {
  menu: "/",
  admin: "/admin",
  unlock: "/events?view=active",
  "compare-menu": "/compare",
  adjust: "/admin/adjust",
};

/** Each entity's list, and the title of the dialog there that adds one. */
const lists = {
  application: ["/applications", "Add an application"],
  event: ["/events", ""],
  job: ["/jobs", "Add a job"],
  keyword: ["/admin/keywords", "Add a keyword"],
  request: ["/maintenance", "New maintenance request"],
  status: ["/admin/statuses", "Add a status"],
  workplan: ["/search/workplans", "Add a workplan"],
} as const;

function linkAddress({ action, name, status }: EntityScreen): string {
  if (/[*<>]$/.test(name)) return withQuery("/applications", { search: name.slice(0, -1) });
  const adding = action === "add" || action === "link";
  const open = action === "modify" ? `Edit the link to ${status}` : undefined;
  return applicationAddress(name, "settings", adding ? { open: "Add a link", named: status } : { open });
}

function entityAddress(screen: EntityScreen): string {
  const { of, action, name } = screen;
  if (of === "link") return linkAddress(screen);
  const [list, adding] = lists[of];
  const search = name.replace(/[*<>]$/, "");
  if (action === "select") return withQuery(list, { search });
  if (action === "add")
    return of === "event" ? wizardAddress({ named: name }) : withQuery(list, { open: adding, named: name });
  const open = action === "modify" ? `Edit ${name}` : undefined;
  switch (of) {
    case "application":
      return applicationAddress(name, action === "display" ? "" : "settings", { open });
    case "event":
      return open ? wizardAddress({ event: name }) : eventAddress(name);
    case "request":
      return withQuery(requestAddress(name), { open });
    case "job":
      return `/jobs/text/${encodeURIComponent(name)}`;
    default:
      return withQuery(list, { search, open });
  }
}

/** The page for the screen that PAC would show. */
export function screenAddress(screen: Screen): string {
  if (screen.of === "dictionary") return dictionaryAddress(screen.query, screen.page);
  if ("action" in screen) return entityAddress(screen);
  if (screen.of === "object") return objectAddress(screen.application, screen, { version: screen.version });
  if (screen.of !== "objects") return plainPages[screen.of];
  const { application, name, status, select } = screen;
  return applicationAddress(application, "objects", { search: name, status, select });
}
