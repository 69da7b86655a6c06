import { loadBound } from "@/lib/analysis/builds/build";
import { describeUse } from "@/lib/analysis/xref/describe-use";
import { findUsers } from "@/lib/analysis/xref/find-users";
import type { Linker } from "@/lib/analysis/xref/linker";
import { control, Scope } from "@/lib/analysis/xref/scope";
import type { Member } from "@/lib/analysis/xref/shelf";
import type { Event } from "@/lib/estate/event-records/event";
import { objectKey } from "@/lib/estate/objects/object-contents";
import { delivers, kindOf } from "@/lib/estate/routes/route-kinds";
import type { Database } from "@/lib/platform/runtime/database";
import type { EventOptions } from "@/lib/platform/vocabulary/event-options";
import { byExpansion } from "@/lib/release/event-exits/plan-exits";
import type { Origin } from "./origin";
import { withoutRemoved } from "./removed-objects";
import type { Selected } from "./selection";

// One level of expansion includes nested subordinates. The object is compiled with them, and U on a nested copybook
// would otherwise rebuild no program.

interface Addition {
  member: Member;
  reason: string;
  /** It uses something in the event, and the event does not need it. */
  isUser?: boolean;
}

/** Adds to `selected` what the event's expand option asks for, and the users of a changed global data area. */
export async function expandSelection(
  tx: Database,
  event: Event,
  origin: Origin,
  selected: Map<string, Selected>,
): Promise<void> {
  const { expand, expandRecursively } = event.options;
  if (expand === "none" && (await changedGlobalAreas(tx, event, selected)).length === 0) return;

  const linker = await origin.linker();
  const listed = [...selected.values()].map((object) => asMember(event, object));
  // Under applymod 16 a listed version may yet be raised, so it must not hide the origin's.
  linker.scope.own.put(listed.filter(({ versionId }) => !versionId || !event.options.expandToHighestVersion));

  for (let level = expand === "none" ? [] : listed; level.length > 0;) {
    let additions: Addition[] = [];
    for (const [how, members] of await byExpansion(event, level)) {
      if (how !== "none")
        additions = additions.concat(
          how === "users"
            ? await usersOf(tx, linker, members)
            : await usedBy(tx, event, how, linker, members),
        );
    }
    const added = await add(tx, event, origin, selected, additions);
    level = expandRecursively ? added : [];
  }
  const areas = await changedGlobalAreas(tx, event, selected);
  if (areas.length > 0)
    await add(
      tx,
      event,
      origin,
      selected,
      await usersOf(tx, linker, areas, ", a global data area that changes"),
    );
}

function asMember(event: Event, { version, ...object }: Selected): Member {
  return { ...object, application: event.application.name, versionId: version?.id, version: version?.number };
}

async function usersOf(tx: Database, linker: Linker, targets: Member[], because = ""): Promise<Addition[]> {
  const usages = await findUsers(tx, linker, targets);
  return usages.map(({ user, reference, target }) => ({
    member: user,
    isUser: true,
    reason: `uses ${target.name}${because} (${describeUse(reference)})`,
  }));
}

async function usedBy(
  tx: Database,
  event: Event,
  expand: EventOptions["expand"],
  linker: Linker,
  users: Member[],
): Promise<Addition[]> {
  const { expandAllLanguages, expandStatus } = event.options;
  // From CONTROL, the subordinates that belong with a version are those that it was built with.
  const asBuilt = event.from.type === "control" && !expandStatus && !kindOf(event).removes;
  const additions: Addition[] = [];
  for await (const chunk of linker.link(users, { bound: asBuilt ? await loadBound(tx, users) : undefined })) {
    for (const { member: user, references } of chunk) {
      for (const reference of references) {
        const isSubordinate = reference.need?.binding === "compile";
        if (expand === (isSubordinate ? "referenced" : "subordinates")) continue;
        const [first, ...otherLanguages] = reference.targets;
        const members = [
          (asBuilt && reference.subordinate) || first,
          ...(expandAllLanguages ? otherLanguages : []),
        ];
        const reason = `${isSubordinate ? "subordinate of" : "referenced by"} ${user.name} (${describeUse(reference)})`;
        for (const member of members) if (member) additions.push({ member, reason });
      }
    }
  }
  return additions;
}

/** Answers those that were new. What a step application has moves by that application's own events. */
async function add(
  tx: Database,
  event: Event,
  origin: Origin,
  selected: Map<string, Selected>,
  additions: Addition[],
): Promise<Member[]> {
  const fresh = new Map<string, Addition>();
  for (const addition of additions) {
    const { member } = addition;
    const key = objectKey(member);
    const present = fresh.has(key) ? fresh.get(key)?.member.version : selected.get(key)?.version?.number;
    const raises =
      event.options.expandToHighestVersion && present !== undefined && (member.version ?? 0) > present;
    if (member.application === event.application.name && (raises || !(fresh.has(key) || selected.has(key))))
      fresh.set(key, addition);
  }
  if (fresh.size === 0) return [];

  const members = [...fresh.values()].map(({ member }) => member);
  const entries = kindOf(event).makesVersions
    ? await origin.entriesFor(members)
    : members.map(({ name, type, version }) => ({ name, type, version }));
  const wanted = await withoutRemoved(
    tx,
    event,
    entries,
    (entry) => fresh.get(objectKey(entry))?.isUser ?? false,
  );
  const matches = wanted.length > 0 ? await origin.match(wanted) : [];
  await origin.store(matches);
  return matches.map((match) => {
    // Only a person can name a version, and so mean to go back to it.
    const object = { ...match, named: false, reason: fresh.get(objectKey(match))?.reason ?? "expanded" };
    selected.set(objectKey(object), object);
    return asMember(event, object);
  });
}

/** Natural stops a program whose global data area is not the one that it was compiled with. */
async function changedGlobalAreas(
  tx: Database,
  event: Event,
  selected: Map<string, Selected>,
): Promise<Member[]> {
  const areas = [...selected.values()].filter(({ type }) => type === "G");
  if (areas.length === 0 || event.options.skipGlobalDataUsers || !delivers(event)) return [];
  const wanted = areas.map(({ name }) => ({ name, types: ["G"] }));
  const replaced: Member[] = [];
  for (const status of kindOf(event).makesVersions ? [event.to, control] : [event.to]) {
    replaced.push(...(await (await Scope.open(tx, event.application, status)).own.named(wanted)));
  }
  const differs = (area: Selected, held: Member): boolean =>
    area.version ? area.version.id !== held.versionId : area.source !== held.source;
  return areas
    .filter((area) => replaced.some((held) => objectKey(held) === objectKey(area) && differs(area, held)))
    .map((area) => asMember(event, area));
}
