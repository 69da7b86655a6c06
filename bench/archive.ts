import { join } from "node:path";

import { writeEstate } from "./estate";
import { duration, type Home, newHome, type Row, type Settings } from "./measure";

function measured(home: Home, work: string, deck: string[]): Row {
  const { milliseconds, megabytes } = home.weighed(["batch", "-"], deck.join("\n"));
  return { work, paceline: `${duration(milliseconds)}, ${megabytes} MB at most` };
}

function event(name: string, from: string, to: string): string[] {
  return [
    `ADD,EVENT,${name},FOR,ESTATE,FROM,${from},TO,${to},GENTYPE,I`,
    "*,*",
    ".",
    `AUTHORIZE,EVENT,${name}`,
    `SUBMIT,EVENT,${name}`,
  ];
}

/** One run, of whole processes. The memory is Paceline's own, without that of Postgres. */
export async function benchArchive(settings: Settings): Promise<Row[]> {
  const objects = settings.objects ?? 20_000;
  const [earlier, estate] = [
    join(settings.folder, "earlier-estate"),
    join(settings.folder, "archived-estate"),
  ];
  writeEstate(earlier, objects);
  // A second version of everything leaves the first free to go. An import makes both without checking a source.
  writeEstate(estate, objects, "\n");
  const home = newHome(settings);
  home.paceline(["import", estate, "--app", "ESTATE", "--earlier", `2020-01-01=${earlier}`, "--no-checkout"]);
  home.paceline(["archive", "retention", "ESTATE", "--keep-versions", "1"]);

  const size = objects.toLocaleString("en");
  const rows = [
    measured(home, `Validate, approve and unload ${size} versions`, event("OLD", "CONTROL", "ARCHIVE")),
    measured(home, "Read them back and finalize", ["ARCFINAL OLD"]),
    measured(home, "Restore them", event("BACK", "ARCHIVE", "CONTROL")),
  ];
  home.paceline(["verify"]);

  home.paceline(["workfile", "set-up", "ESTATE"]);
  rows.push(
    measured(home, `Validate, approve and package ${size} objects`, event("SHIP", "CONTROL", "EXTERNAL")),
  );
  const file = join(settings.folder, "shipped.zip");
  home.paceline(["workfile", "save", "SHIP", file]);
  const { milliseconds, megabytes } = newHome(settings).weighed(["import", file, "--no-checkout"]);
  return [
    ...rows,
    { work: "Import that package elsewhere", paceline: `${duration(milliseconds)}, ${megabytes} MB at most` },
  ];
}
