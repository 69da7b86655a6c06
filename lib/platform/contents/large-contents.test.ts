import { expect, test } from "vitest";
import { unlessLarge } from "./large-contents";
import { pack, toBatch, unpack, unpackBatch } from "./packed";

const [small, large] = [2 ** 20, 2 ** 20 + 1].map((size) => pack(Buffer.alloc(size)));
const where = (work) =>
  unlessLarge(
    async () => (await work(), "here"),
    async () => "thread",
  );

test("work moves to a thread when one content is large, however it is unpacked", async () => {
  expect(await where(() => unpackBatch(toBatch([small, small])))).toBe("here");
  expect(await where(() => unpackBatch(toBatch([small, large])))).toBe("thread");
  expect(await where(() => unpack(large))).toBe("thread");
});

test("a task within a request takes the whole request with it", async () => {
  const inner = [];
  expect(await where(async () => inner.push(await where(() => unpack(large))))).toBe("thread");
  expect(inner).toEqual([]);
});

test("work that catches every error still moves, and its half answer is not used", async () => {
  const careless = () =>
    Promise.resolve(large)
      .then(unpack)
      .catch(() => {});
  expect(await where(careless)).toBe("thread");
});

test("other errors are thrown, and work that goes on beside or afterwards is left alone", async () => {
  await expect(where(() => Promise.reject(new Error("No such object")))).rejects.toThrow("No such object");
  let later;
  const beside = where(() => {
    later = new Promise((resolve) => setTimeout(resolve, 5)).then(() => unpack(large).length);
  });
  expect(unpack(large).length).toBe(large.size);
  expect([await beside, await later]).toEqual(["here", large.size]);
});
test("a timer of work that was given up is left alone too", async () => {
  let later;
  const moved = await where(() => {
    later = new Promise((resolve) => setTimeout(resolve, 5)).then(() => unpack(large).length);
    unpack(large);
  });
  expect([moved, await later]).toEqual(["thread", large.size]);
});
