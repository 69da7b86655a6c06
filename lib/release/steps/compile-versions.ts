import { sql } from "drizzle-orm";
import { loadBound } from "@/lib/analysis/builds/build";
import { type Compilation, compile, type Source } from "@/lib/analysis/builds/compile";
import type { Member } from "@/lib/analysis/xref/shelf";
import { auditOf, report } from "@/lib/estate/event-records/event";
import { eventFacts } from "@/lib/kernel/exits/event-facts";
import { ahead } from "@/lib/platform/contents/ahead";
import { fromBatch, pack, toBatch, unpack } from "@/lib/platform/contents/packed";
import { loadContents, storeContents } from "@/lib/platform/contents/store";
import { describeExit } from "@/lib/platform/exit-runner/catalog";
import { askExit, passExit, refusalBy } from "@/lib/platform/exit-runner/exit-scope";
import type { CompileCommand } from "@/lib/platform/runtime/config";
import { type Database, table } from "@/lib/platform/runtime/database";
import { prepareScratch } from "@/lib/platform/uploads/uploads";
import { loadPlanned, type Planned } from "@/lib/release/plan/planned-objects";
import { counted } from "@/lib/text/formats/counted";
import { Refusal } from "@/lib/text/refusal";
import { inTransaction, recordStep, type Run } from "./run";

// A compile error stops the whole event, unless exit 6 says otherwise: leaving an object out would ship a plan that
// nobody approved.

const SHOWN_FAILURES = 5;

/** Step 4. If anything fails to compile, the run stops here, before any location has changed. */
export async function compileVersions(run: Run): Promise<void> {
  const { event, config } = run;
  const failures = await inTransaction(run, async (tx, audit) => {
    const compiles = event.options.catalog !== "never" && Object.keys(config.compile).length > 0;
    const planned = compiles ? await loadPlanned(tx, event, sql`e.creates`) : [];
    const wanted = planned
      .filter(({ source, type }) => source && config.compile[type])
      .sort((a, b) => (a.name < b.name ? -1 : 1));
    const failures: string[] = [];
    const failed: { name: string; output: string }[] = [];
    const loadables: { id: number; hash: string; path: string }[] = [];
    for await (const { object, output, fault, loadable } of compileEach(tx, run, wanted)) {
      const text = `${object.name} ${fault ? `did not compile: ${fault}` : "compiled"}.${output ? `\n${output}` : ""}`;
      await report(tx, event, fault ? "error" : "info", text);
      if (fault) failures.push(text.split("\n").slice(0, 12).join("\n"));
      if (fault) failed.push({ name: object.name, output: text });
      if (!loadable) continue;
      const content = pack(loadable.bytes);
      await storeContents(tx, toBatch([content]));
      loadables.push({ id: object.versionId, hash: content.hash, path: loadable.path });
    }
    // The compiler's output is committed either way, so that the audit report has it.
    if (failures.length > 0) {
      const { proceed, refuse } = await askExit("compileErrors", {
        event: eventFacts(event),
        compiled: loadables.length,
        failed,
      });
      audit(auditOf(event, "compile-failed", { objects: failures.length, proceed }));
      if (refuse) return [refusalBy("compileErrors", refuse), ...failures];
      if (!proceed) return failures;
      await report(
        tx,
        event,
        "warning",
        `${describeExit("compileErrors")} lets the run go on. What did not compile goes as its source.`,
      );
    }
    await attachLoadables(tx, loadables);
    await recordStep(
      tx,
      audit,
      event,
      4,
      wanted.length > 0 ? counted(loadables.length, "loadable") : "no new version has a compile command",
    );
    return [];
  });
  if (failures.length === 0) return;
  const more =
    failures.length > SHOWN_FAILURES
      ? [`The audit report has the other ${failures.length - SHOWN_FAILURES}.`]
      : [];
  throw new Refusal(
    "invalid",
    "compile-failed",
    [...failures.slice(0, SHOWN_FAILURES), ...more, `${event.to.name} is as it was.`].join("\n"),
  );
}

async function* compileEach(
  tx: Database,
  { config, event }: Run,
  objects: Planned[],
): AsyncGenerator<Compilation & { object: Planned }> {
  if (objects.length === 0) return;
  const scratch = await prepareScratch(config);
  const { arguments: more = [] } = await passExit("compileParameters", { event: eventFacts(event) });
  const commandFor = (type: string): CompileCommand => {
    const settings = config.compile[type] as CompileCommand;
    return { ...settings, command: [...settings.command, ...more] };
  };
  const boundTo = await loadBound(tx, objects);
  async function* jobs(): AsyncGenerator<{ object: Planned; sources: Source[] }> {
    for (const object of objects)
      yield { object, sources: await loadSources(tx, [object, ...boundTo(object)]) };
  }
  yield* ahead(jobs(), async ({ object, sources: [source, ...subordinates] }) => ({
    object,
    ...(await compile(scratch, commandFor(object.type), source as Source, subordinates)),
  }));
}

async function loadSources(tx: Database, members: Member[]): Promise<Source[]> {
  const bytes = new Map<string | null, Buffer>();
  for await (const batch of loadContents(tx, [...new Set(members.flatMap(({ source }) => source ?? []))])) {
    for (const content of fromBatch(batch)) bytes.set(content.hash, unpack(content));
  }
  return members
    .filter(({ source }) => source)
    .map((member) => ({ ...member, bytes: bytes.get(member.source) as Buffer }));
}

/** No version is ever updated. These have not been placed, so each can be taken out and put in again, whole. */
async function attachLoadables(
  tx: Database,
  loadables: { id: number; hash: string; path: string }[],
): Promise<void> {
  if (loadables.length === 0) return;
  await tx.execute(sql`
    with taken as (
      delete from versions v using ${table("l", loadables, { id: "int", hash: "text", path: "text" })} where v.id = l.id returning v.*, l.hash, l.path
    )
    insert into versions (id, object_id, number, type, source, source_path, code_page, loadable, loadable_path, compiled, edit_number, lineage, event_id)
    select id, object_id, number, type, source, source_path, code_page, hash, path, true, edit_number, lineage, event_id from taken`);
}
