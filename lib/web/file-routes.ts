import { createReadStream } from "node:fs";
import * as z from "zod";
import { comparedFileLimit } from "@/lib/analysis/comparisons/uploaded-file";
import { admit } from "@/lib/assembly/operations/perform";
import { findOperation, type OperationName, type ReadName } from "@/lib/assembly/operations/registry";
import { scopeOf } from "@/lib/kernel/access/scopes";
import type { Operation } from "@/lib/kernel/operations/operation";
import { LARGEST_UPLOAD, saveUpload, uploadTooLarge } from "@/lib/platform/uploads/uploads";
import { fileToSend } from "@/lib/release/exchange/show-work-file";
import { Refusal } from "@/lib/text/refusal";
import { attachment, json, streamOf } from "./answers";
import type { Asking } from "./asking";
import { limitedBody, mediaTypeOf } from "./read-body";
import type { FormName } from "./reading/forms";
import { readBody } from "./reading/reader";
import { inputFromQuery, jsonSchema, type Route } from "./route";

type Described = Pick<Route, "id" | "path" | "alias" | "summary">;

interface Upload extends Described {
  /** Whoever may not use the file may not send it. */
  usedBy: OperationName;
  /** No form on another site can send either of these. */
  type: "application/zip" | "application/octet-stream";
  /** The answer's one field. */
  field: "upload" | "id";
  limit: { bytes: number; refusal: () => Refusal };
}

function upload({ usedBy, type, field, limit, ...described }: Upload): Route {
  const operation = findOperation(usedBy) as Operation;
  return {
    ...described,
    method: "POST",
    right: operation.right,
    scope: scopeOf(operation),
    takes: type,
    gives: z.object({ [field]: z.uuid() }),
    async answer({ runtime, actor, request }) {
      await admit(runtime.db, actor, operation);
      if (mediaTypeOf(request) !== type)
        throw new Refusal(
          "invalid",
          "wrong-content-type",
          `Send the file as the body, with the content type ${type}.`,
        );
      const body = limitedBody(request, limit.bytes, limit.refusal().message);
      return json({ [field]: await saveUpload(runtime.config, body, limit) });
    },
  };
}

/** A route that takes a query's parameters, and any in `more`, and gives a file. */
function download(
  name: ReadName,
  { more, ...described }: Described & { more?: z.ZodObject },
  answer: (asking: Asking, operation: Operation, input: object) => Promise<Response>,
): Route {
  const operation = findOperation(name) as Operation;
  const own = jsonSchema(operation.input);
  return {
    ...described,
    method: "GET",
    right: operation.right,
    scope: scopeOf(operation),
    takes: { ...own, properties: { ...own.properties, ...(more && jsonSchema(more).properties) } },
    gives: "file",
    answer: (asking) => answer(asking, operation, inputFromQuery(own, asking.query)),
  };
}

/** The query's answer in a form. The file gets the name that the form finds in the answer, or else `fallback`. */
function inForm(form: FormName, fallback?: string): Parameters<typeof download>[2] {
  return async (asking, operation, input) => {
    const { body, fileName = fallback } = await readBody(asking, operation, input, form);
    return attachment(body, fileName ?? asking.query.get("name") ?? "content");
  };
}

function result(name: ReadName, form: FormName, fileName: string, summary: string): Route {
  const path = `download/${fileName}`;
  const described = { id: `download.${fileName}`, path: `/api/v1/${path}`, alias: `/api/${path}`, summary };
  return download(name, described, inForm(form, fileName));
}

const workFileLimit = {
  bytes: LARGEST_UPLOAD,
  refusal: (): Refusal =>
    new Refusal(
      "invalid",
      "upload-too-large",
      `A work file or package may have ${LARGEST_UPLOAD / 2 ** 30} GB at most here. Use "paceline migload" on the server.`,
    ),
};

export const fileRoutes: Route[] = [
  upload({
    id: "uploads.import",
    path: "/api/v1/uploads/import",
    alias: "/api/uploads",
    summary: "Send a zip, work file or package for import.upload. It is kept for a day.",
    usedBy: "import.upload",
    type: "application/zip",
    field: "upload",
    limit: { bytes: LARGEST_UPLOAD, refusal: uploadTooLarge },
  }),
  upload({
    id: "uploads.workFile",
    path: "/api/v1/uploads/work-file",
    alias: "/api/uploads/work-file",
    summary: "Send a work file or package for workFile.scan and workFile.load. It is kept for a day.",
    usedBy: "workFile.scan",
    type: "application/octet-stream",
    field: "upload",
    limit: workFileLimit,
  }),
  upload({
    id: "uploads.compare",
    path: "/api/v1/uploads/compare",
    alias: "/api/uploads/compare",
    summary: "Send a file to be one side of a comparison. It is kept for a day.",
    usedBy: "compare.objects",
    type: "application/octet-stream",
    field: "id",
    limit: comparedFileLimit,
  }),
  download(
    "content.read",
    {
      id: "download.content",
      path: "/api/v1/download/content",
      alias: "/api/download",
      summary: "Stored bytes by their SHA-256, as a file of the given name.",
      more: z.object({ name: z.string().optional().describe("The name to save it under.") }),
    },
    inForm("content"),
  ),
  download(
    "object.read",
    {
      id: "download.object",
      path: "/api/v1/download/object",
      summary: "A version's source or loadable, byte for byte.",
    },
    inForm("content"),
  ),
  download(
    "workFile.show",
    {
      id: "download.workFile",
      path: "/api/v1/download/work-file",
      alias: "/api/work-file",
      summary: "The work file or package that an event wrote.",
    },
    async ({ call, left }, _operation, input) => {
      const { file } = await fileToSend(await call("workFile.show", input as never), left);
      return attachment(streamOf(createReadStream(file)), file);
    },
  ),
  result("compare.patch", "patch", "comparison.patch", "A comparison as a patch."),
  result("compare.lists", "comparison", "comparison.csv", "A comparison of lists as CSV."),
  result("baseline.notes", "notes", "release-notes.md", "Release notes as Markdown."),
  result("search.scan", "hits", "search.csv", "A scan's hits as CSV."),
];
