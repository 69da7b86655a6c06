import { storeBuilds } from "@/lib/analysis/builds/build";
import { Linker } from "@/lib/analysis/xref/linker";
import { control } from "@/lib/analysis/xref/scope";
import { loadSystemObjects } from "@/lib/analysis/xref/system-objects";
import type { Application } from "@/lib/estate/applications/find";
import type { FreshOutlines } from "@/lib/estate/objects/scan-store";
import type { Database } from "@/lib/platform/runtime/database";
import { bindAndCheck } from "@/lib/release/findings/check-references";
import { slices } from "@/lib/text/formats/slices";
import type { Incorporated } from "./incorporate";
import type { NewVersion } from "./record-versions";

const AT_ONCE = 10_000;

/**
 * Gives builds to versions that no event's plan has, so that an event which names one is checked like any other. Names
 * resolve as they do in CONTROL today. `asOf` may then choose another version of each subordinate.
 */
export async function bindUnplanned(
  tx: Database,
  application: Application,
  versions: readonly NewVersion[],
  outlines?: FreshOutlines,
  asOf: (user: number, subordinate: number) => number = (_, subordinate) => subordinate,
): Promise<void> {
  if (versions.length === 0) return;
  const linker = await Linker.inStatus(tx, application, control);
  const rules = {
    destination: "CONTROL",
    isSystemObject: await loadSystemObjects(tx),
    requireCallees: false,
    wasAlwaysAbsent: () => true,
  };
  for (const some of slices(versions, AT_ONCE)) {
    const members = some.map((version) => ({
      ...version,
      versionId: version.id,
      application: application.name,
    }));
    const { builds } = await bindAndCheck(tx, linker, members, rules, outlines);
    for (const build of builds)
      build.subordinates = build.subordinates.map((id) => asOf(build.versionId, id)).sort((a, b) => a - b);
    await storeBuilds(tx, builds);
  }
}

/** Binds each version that no status holds to the subordinates that its own commit or folder had. */
export async function bindPast(
  tx: Database,
  all: readonly Incorporated[],
  outlines: FreshOutlines,
): Promise<void> {
  const siblings = new Map<number, { id: number; order?: number }[]>();
  const orders = new Map<number, number>();
  for (const { pedigrees, versions } of all)
    for (const { revisions } of pedigrees) {
      const own = revisions.map((revision) => ({
        id: (versions.get(revision) as NewVersion).id,
        order: revision.order,
      }));
      for (const { id, order = Infinity } of own) {
        siblings.set(id, own);
        orders.set(id, order);
      }
    }
  const asOf = (user: number, subordinate: number): number => {
    const own = siblings.get(subordinate);
    return (
      (own?.findLast(({ order = Infinity }) => order <= (orders.get(user) ?? 0)) ?? own?.[0])?.id ??
      subordinate
    );
  };
  for (const { application, pedigrees, versions } of all) {
    const past = pedigrees.flatMap(({ revisions, held }) =>
      revisions.filter((revision) => !Object.values(held).includes(revision)),
    );
    await bindUnplanned(
      tx,
      application,
      past.map((revision) => versions.get(revision) as NewVersion),
      outlines,
      asOf,
    );
  }
}
