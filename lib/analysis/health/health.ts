import { sql } from "drizzle-orm";
import * as z from "zod";
import { loadVersions } from "@/lib/analysis/builds/build";
import { findStaleObjects, staleObject } from "@/lib/analysis/builds/stale-objects";
import { findSuspects, resolveNeeds } from "@/lib/analysis/builds/suspects";
import { inStatus, type StatusView, viewStatus } from "@/lib/analysis/xref/find-member";
import { reachingApplications } from "@/lib/analysis/xref/find-users";
import { judgeAsIncluded } from "@/lib/analysis/xref/fragments";
import type { LinkedObject, ResolvedReference } from "@/lib/analysis/xref/linker";
import { dynamicCalls, unmetReferences } from "@/lib/analysis/xref/reference-faults";
import { type Member, memberKey } from "@/lib/analysis/xref/shelf";
import { loadSystemObjects } from "@/lib/analysis/xref/system-objects";
import type { Application } from "@/lib/estate/applications/find";
import { query } from "@/lib/kernel/operations/operation";
import { type Database, rows } from "@/lib/platform/runtime/database";
import { nameSearchText, paging } from "@/lib/platform/vocabulary/fields";
import { objectType } from "@/lib/platform/vocabulary/installed-types";
import { counted } from "@/lib/text/formats/counted";
import { groupBy } from "@/lib/text/formats/group-by";
import { nameSearch } from "@/lib/text/formats/names";
import { sections, table } from "@/lib/text/formats/printing";
import { languageOf } from "@/lib/text/languages/languages";
import { findHeldFaults, heldFault } from "./held-faults";

const object = z.object({ name: z.string(), type: z.string(), version: z.number() });
const place = object.extend({ line: z.number(), method: z.string(), via: z.array(z.string()) });

const health = z.object({
  objects: z.number(),
  /** These count the whole of each list, whatever the paging. */
  counts: z.object({
    missing: z.number(),
    unused: z.number(),
    dynamic: z.number(),
    diagnostics: z.number(),
    stale: z.number(),
    faults: z.number(),
    notChecked: z.number(),
  }),
  /** Calls that do not fit, undefined names, layouts that disagree, missing DDs and syntax errors. */
  faults: z.array(heldFault),
  notChecked: z.array(heldFault),
  /** How many objects have not been read for those two lists. Each call reads more of them. */
  unread: z.number(),
  missing: z.array(
    z.object({ name: z.string(), kind: z.string(), userCount: z.number(), users: z.array(place) }),
  ),
  /** Nothing refers to these. A program may still be started by hand or be the target of a dynamic call. */
  unused: z.array(object),
  dynamic: z.array(place.extend({ variable: z.string() })),
  diagnostics: z.array(object.extend({ code: z.string(), line: z.number(), message: z.string() })),
  stale: z.array(staleObject),
});

/** Reading this many takes a few seconds, which is as long as a page may. */
const READ_AT_ONCE = 2000;

/** Nothing is expected to refer to a job, an SQL script, a text, a message file or a resource. */
const standAlone = new Set(["3JCL", "3DDL", "T", "E", "9"]);

/** Marks what an application's objects use, and hands over those that may have something to report. */
async function survey(
  db: Database,
  { finder }: StatusView,
  application: Application,
  used: Set<string>,
  report?: (linked: LinkedObject) => void,
): Promise<void> {
  const linker = await finder.linkerFor(application);
  const versions = linker.scope.own.versions();
  const needs = await resolveNeeds(db, linker, versions);
  for (const need of needs.values())
    for (const target of linker.scope.find(need) ?? []) used.add(memberKey(target));

  const isSystemObject = await loadSystemObjects(db);
  const suspects = await loadVersions(db, await findSuspects(db, linker, versions, needs, isSystemObject));
  for await (const chunk of linker.link([...suspects.values()].sort((a, b) => (a.name < b.name ? -1 : 1)))) {
    if (report) await judgeAsIncluded(db, linker, chunk, isSystemObject);
    for (const linked of chunk) {
      const others = linked.references
        .flatMap(({ targets }) => targets.map(memberKey))
        .filter((key) => key !== memberKey(linked.member));
      for (const key of others) used.add(key);
      report?.(linked);
    }
  }
}

function placeOf(
  { name, type, version = 0 }: Member,
  { line, method, via }: ResolvedReference,
): z.output<typeof place> {
  return { name, type, version, line, method, via };
}

function describeMissing({ missing }: z.output<typeof health>): string {
  return table(
    missing,
    {
      MISSING: (m) => m.name,
      KIND: (m) => m.kind,
      "USED BY": (m) => m.users.map(({ name, line }) => `${name}:${line}`).join(" "),
    },
    "Nothing is missing.",
  );
}

function describeFaults({ faults, counts, unread }: z.output<typeof health>): string {
  const listed = table(
    faults,
    { FAULTY: (f) => f.name, LINE: (f) => f.line, CODE: (f) => f.code, CAUSE: (f) => f.message },
    "No fault was found in the sources.",
  );
  return [
    listed,
    ...(counts.notChecked > 0
      ? [`${counted(counts.notChecked, "place")} could not be checked; --json lists them.`]
      : []),
    ...(unread > 0 ? [`${counted(unread, "object")} were not read for faults.`] : []),
  ].join("\n");
}

function describeUnused({ unused }: z.output<typeof health>): string {
  return table(unused, { UNUSED: (o) => o.name, TYPE: (o) => o.type }, "Nothing is unused.");
}

export const showHealth = query({
  name: "xref.health",
  summary:
    "What is faulty, missing, stale, unused, dynamic or unreadable among the objects that a status holds.",
  right: "sign-in",
  access: { kind: "versions", needs: "read" },
  lengthy: true,
  input: inStatus.extend({
    search: nameSearchText,
    read: z
      .enum(["all", "some", "none"])
      .default("some")
      .describe(
        `How many sources to read for faults, of those that no check has read yet. Some is ${READ_AT_ONCE}.`,
      ),
    ...paging,
  }),
  output: health,
  command: [
    {
      words: "xref health",
      arguments: { application: "<app>" },
      flags: { search: false, read: {} },
      preset: { read: "all" },
      print: (health) =>
        sections(
          describeFaults(health),
          describeMissing(health),
          table(
            health.stale,
            {
              STALE: (o) => o.name,
              TYPE: (o) => o.type,
              "BUILT WITH": (o) =>
                o.subordinates.map(({ name, bound, held }) => `${name} ${bound} (now ${held})`).join(", "),
            },
            "Nothing is stale.",
          ),
          describeUnused(health),
          table(
            health.dynamic,
            {
              "DYNAMIC CALL IN": (d) => d.name,
              LINE: (d) => d.line,
              HOW: (d) => d.method,
              TARGET: (d) => d.variable,
            },
            "No call is dynamic.",
          ),
          table(
            health.diagnostics,
            { UNREADABLE: (d) => d.name, LINE: (d) => d.line, CAUSE: (d) => d.message },
            "Every source was read to its end.",
          ),
        ),
    },
    {
      words: "xref missing",
      summary: "What is referred to and is not there.",
      arguments: { application: "<app>" },
      flags: { search: false },
      preset: { read: "none" },
      json: ({ missing }) => missing,
      print: describeMissing,
    },
    {
      words: "xref unused",
      summary: "The objects that nothing refers to.",
      arguments: { application: "<app>" },
      flags: { search: false },
      preset: { read: "none" },
      json: ({ unused }) => unused,
      print: describeUnused,
    },
  ],
  async run({ tx, apart }, { search, read, offset, limit, ...input }) {
    const view = await viewStatus(tx, input);
    const { application } = view;
    const isSystemObject = await loadSystemObjects(tx);
    const used = new Set<string>();
    const unmet: { name: string; kind: string; user: z.output<typeof place> }[] = [];
    const dynamic: z.output<typeof health>["dynamic"] = [];
    const diagnostics: z.output<typeof health>["diagnostics"] = [];
    await survey(tx, view, application, used, (linked) => {
      const { member } = linked;
      unmet.push(
        ...unmetReferences(linked, isSystemObject).map((reference) => ({
          name: reference.name,
          kind: reference.kind,
          user: placeOf(member, reference),
        })),
      );
      dynamic.push(
        ...dynamicCalls(linked).map((reference) => ({
          ...placeOf(member, reference),
          variable: reference.name,
        })),
      );
      diagnostics.push(
        ...linked.diagnostics.map((diagnostic) => ({
          ...diagnostic,
          name: member.name,
          type: member.type,
          version: member.version ?? 0,
        })),
      );
    });

    const held = await rows<z.output<typeof object>>(
      tx,
      sql`select o.name, v.type, v.number as version from (${view.linker.scope.own.versions()}) h join versions v on v.id = h.version_id join objects o on o.id = v.object_id order by o.name, v.type`,
    );
    const isUnused = (each: (typeof held)[number]): boolean =>
      !standAlone.has(each.type) &&
      !languageOf(objectType(each.type))?.standsAlone &&
      !used.has(memberKey({ ...each, application: application.name }));
    const programs = held.filter((each) => each.type === "P" && isUnused(each)).map(({ name }) => name);
    for (const other of await reachingApplications(
      tx,
      application,
      await view.finder.withJobsNaming(programs),
    ))
      if (other.id !== application.id) await survey(tx, view, other, used);

    const unused = held.filter(isUnused);
    const missing = [...groupBy(unmet, ({ name, kind }) => `${name} ${kind}`)]
      .sort(([a], [b]) => (a < b ? -1 : 1))
      .map(([, all]) => ({
        ...(all[0] as (typeof all)[number]),
        userCount: all.length,
        users: all.slice(0, limit).map(({ user }) => user),
      }));
    const { faults, unread } =
      read === "none"
        ? { faults: [], unread: held.length }
        : await findHeldFaults({ tx, apart }, view, read === "all" ? Infinity : READ_AT_ONCE);
    const isWanted = nameSearch(search);
    const counts = { missing: 0, unused: 0, dynamic: 0, diagnostics: 0, stale: 0, faults: 0, notChecked: 0 };
    const page = <Row extends { name: string }>(list: keyof typeof counts, all: Row[]): Row[] => {
      const found = all.filter(({ name }) => isWanted(name));
      counts[list] = found.length;
      return found.slice(offset, offset + (limit ?? found.length));
    };
    return {
      objects: held.length,
      counts,
      faults: page(
        "faults",
        faults.filter(({ code }) => code !== "not-checked"),
      ),
      notChecked: page(
        "notChecked",
        faults.filter(({ code }) => code === "not-checked"),
      ),
      unread,
      missing: page("missing", missing),
      unused: page("unused", unused),
      dynamic: page("dynamic", dynamic),
      diagnostics: page("diagnostics", diagnostics),
      stale: page("stale", await findStaleObjects(tx, view.linker.scope.own.versions(), view.status.id)),
    };
  },
});
