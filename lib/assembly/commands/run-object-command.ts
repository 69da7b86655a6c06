import type { Caller, OutputOf } from "@/lib/assembly/operations/registry";
import { inRange, parseRange } from "@/lib/text/formats/names";
import { aligned, factLines } from "@/lib/text/formats/printing";
import { Refusal } from "@/lib/text/refusal";
import type { ObjectCommand } from "./object-grammar";
import type { Outcome } from "./outcome";

/** PAC lets the application go unsaid. Here that works where only one has the object. */
export async function placeOf(
  call: Caller,
  command: ObjectCommand,
): Promise<{ application: string; status?: string }> {
  const { name, either } = command;
  if (command.application) return { application: command.application, status: command.status };
  const applications = (await call("application.list", {})).map((each) => each.name);
  if (either && applications.includes(either)) return { application: either };
  const owners: string[] = [];
  for (const application of applications) {
    const range = parseRange(name).kind === "exact" ? `${name}*` : name;
    const [first] = (await call("object.list", { application, search: range, limit: 1 })).items;
    if (first && inRange(parseRange(name), first.name)) owners.push(application);
  }
  const [application, other] = owners;
  if (!application) throw new Refusal("not-found", "no-object", `No application has an object ${name}.`);
  if (other)
    throw new Refusal(
      "invalid",
      "ambiguous-object",
      `${application} and ${other} both have ${name}. Add FOR and the application.`,
    );
  return { application, status: either };
}

/** The version that DISPLAY OBJECT means. */
export async function findShown(
  call: Caller,
  command: ObjectCommand,
): Promise<OutputOf<"object.source"> & { application: string }> {
  const { name, type, version, back } = command;
  const { application, status } = await placeOf(call, command);
  const shown = await call("object.source", {
    application,
    name,
    type,
    version,
    status: version ? undefined : status,
  });
  if (version && status && status !== "CONTROL") {
    const { placements } = await call("object.show", { application, name, type });
    if (!placements.some((each) => each.status === status && each.version === version))
      throw new Refusal(
        "not-found",
        "never-in-status",
        `Version ${version} of ${name} has never been in ${status}. Give the version or the status alone.`,
      );
  }
  if (!back) return { ...shown, application };
  if (back >= shown.version)
    throw new Refusal(
      "not-found",
      "no-version",
      `${name} is at version ${shown.version}, so there is none ${back} before it.`,
    );
  return {
    ...(await call("object.source", { application, name, type, version: shown.version - back })),
    application,
  };
}

export async function runObjectCommand(call: Caller, command: ObjectCommand): Promise<Outcome> {
  if (command.action === "display") {
    const { application, name, type, version, path, size, text } = await findShown(call, command);
    const facts = factLines({
      Object: name,
      Application: application,
      Type: type,
      Version: version,
      File: path,
      Bytes: size,
    });
    return { state: `version ${version}`, output: [...facts, ...(text?.trimEnd().split("\n") ?? [])] };
  }
  const { items } = await call("object.list", {
    ...(await placeOf(call, command)),
    search: command.name,
    select: command.select,
  });
  const covered = items.filter(({ name }) => inRange(parseRange(command.name), name));
  return {
    state: `${covered.length} selected`,
    output: aligned(covered.map(({ name, type, version, event }) => [name, type, String(version), event])),
  };
}
