import { inLargeApplication } from "./large-application";
import { duration, type Row, type Settings, timeInProcess } from "./measure";

const application = "ESTATE";
const limit = 50;

export function benchLists(settings: Settings): Promise<Row[]> {
  return inLargeApplication(settings, async (call, { objects }) => {
    const size = objects.toLocaleString("en");
    const [before, after] = [{ application }, { application, status: "TEST" }];
    const route = { application, from: "DEVELOPMENT", to: "TEST", all: true, limit: 25 };
    const { survey } = await call("object.changes", route);
    const works: [string, () => Promise<unknown>][] = [
      [`The first page of ${size} objects`, () => call("object.list", { ...after, limit })],
      ["The last page", () => call("object.list", { ...after, limit, offset: objects - limit })],
      ["A page of a search by part of a name", () => call("object.list", { ...after, limit, search: "01" })],
      [
        "The wizard's first page, with a look at every file",
        () => call("object.changes", { ...route, withList: true }),
      ],
      ["A later page of it", () => call("object.changes", { ...route, survey, offset: objects / 2 })],
      ["A page of a search in it", () => call("object.changes", { ...route, survey, search: "01" })],
      [
        "Its first page from a status without files",
        () => call("object.changes", { ...route, from: "CONTROL", withList: true }),
      ],
      [
        `Compare two statuses of ${size} objects, for a page`,
        () => call("compare.lists", { before, after, limit }),
      ],
      ["The same, for the whole list", () => call("compare.lists", { before, after })],
      [
        "Compare a status with the files in its location",
        () => call("compare.lists", { before: after, after: { ...after, files: true }, limit }),
      ],
    ];
    const rows: Row[] = [];
    for (const [work, run] of works)
      rows.push({ work, paceline: duration(await timeInProcess(settings.runs, run)) });
    return rows;
  });
}
