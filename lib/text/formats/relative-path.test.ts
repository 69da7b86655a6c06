import { expect, test } from "vitest";
import { foldersUpFrom, pathFault } from "./relative-path";

test.each([
  ["", "empty"],
  ["/a", "absolute"],
  ["C:/a", "absolute"],
  ["a/../b", '".."'],
  ["./a", '"."'],
  ["a//b", "empty name"],
  ["a/", "empty name"],
  ["a\\b", "backslash"],
  ["a\0b", "control"],
  ["ä".repeat(128), "255 bytes"],
  ["a/".repeat(512) + "a", "1024 bytes"],
])("the unsafe path %# is told by its fault", (path, fault) => {
  expect(pathFault(path)).toContain(fault);
});

test("dots, blanks and accents inside names are safe", () => {
  expect(["Local Data Areas/A.NSL", "a..b/..c", "Ü/#A$.NSP", "a".repeat(255)].filter(pathFault)).toEqual([]);
});

test("folders are listed from the nearest to the top", () => {
  expect(foldersUpFrom("a/b")).toEqual(["a/b", "a", ""]);
});
