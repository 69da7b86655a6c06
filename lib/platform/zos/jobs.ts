import * as z from "zod";
import type { Output, StepResult } from "@/lib/platform/vocabulary/job-shapes";
import { Refusal } from "@/lib/text/refusal";
import { askForJson, askHost, HostFault } from "./client";
import type { Host } from "@/lib/platform/runtime/host-settings";
import { toRecords } from "./records";

const JOBS = "/restjobs/jobs";
const MOST_RECORDS = 20_000;

const hostJob = z.object({ jobname: z.string().min(1), jobid: z.string().min(1) });
export type HostJob = z.output<typeof hostJob>;

const pathOf = ({ jobname, jobid }: HostJob): string =>
  `${JOBS}/${encodeURIComponent(jobname)}/${encodeURIComponent(jobid)}`;
const shown = ({ jobname, jobid }: HostJob): string => `${jobname}(${jobid})`;

/** Sends it once, whatever goes wrong. */
export function sendJcl(host: Host, jcl: string, correlator: string): Promise<HostJob> {
  try {
    toRecords(jcl, { codePage: host.codePage, length: 80, fixed: true }, "");
  } catch {
    // The rest was checked before, so the refusal would show part of a password.
    throw new HostFault(
      `A password has a character that the code page ${host.codePage} lacks.`,
      undefined,
      true,
    );
  }
  const headers = {
    "Content-Type": "text/plain; charset=utf8",
    "X-IBM-Intrdr-Mode": "TEXT",
    "X-IBM-Intrdr-File-Encoding": host.codePage.toUpperCase(),
    "X-IBM-Intrdr-Recfm": "F",
    "X-IBM-Intrdr-Lrecl": "80",
    "X-IBM-User-Correlator": correlator,
  };
  return askForJson(
    host,
    { method: "PUT", path: JOBS, headers, body: Buffer.from(jcl), once: true, purpose: "take the job" },
    hostJob,
  );
}

/** The JOB statement may name another owner than the user who sent it. */
export async function findHostJob(host: Host, correlator: string): Promise<HostJob | undefined> {
  const path = `${JOBS}?owner=*&user-correlator=${correlator}`;
  return (
    await askForJson(host, { method: "GET", path, purpose: "say whether it has the job" }, z.array(hostJob))
  )[0];
}

const stepData = z.object({
  "step-name": z.string().nullish(),
  "proc-step-name": z.string().nullish(),
  "program-name": z.string().nullish(),
  completion: z.string().nullish(),
});

/** Undefined if the host no longer has it. The result is null until it has ended. */
export async function readHostJob(
  host: Host,
  job: HostJob,
): Promise<{ result: string | null; steps: StepResult[] } | undefined> {
  try {
    const found = await askForJson(
      host,
      { method: "GET", path: `${pathOf(job)}?step-data=Y`, purpose: `report on ${shown(job)}` },
      z.object({
        status: z.string().nullish(),
        retcode: z.string().nullish(),
        "step-data": z.array(stepData).nullish(),
      }),
    );
    const steps = (found["step-data"] ?? []).map((step): StepResult => {
      const [, kind, code = ""] = /^(CC|ABEND\S*) +(\S+)/.exec(step.completion ?? "") ?? [];
      return {
        name: [step["step-name"], step["proc-step-name"]]
          .map((part) => part?.trim())
          .filter(Boolean)
          .join("."),
        program: step["program-name"] ?? "",
        code: kind === "CC" ? Number(code) : null,
        abend: kind && kind !== "CC" ? code : null,
      };
    });
    return { result: found.status === "OUTPUT" ? (found.retcode ?? "no return code") : null, steps };
  } catch (error) {
    const gone =
      error instanceof HostFault &&
      (error.status === 404 || (error.report.rc === 4 && error.report.reason === 10));
    if (gone) return undefined;
    throw error;
  }
}

export async function cancelHostJob(host: Host, job: HostJob): Promise<void> {
  const purpose = `cancel ${shown(job)}`;
  const { status, message } = await askForJson(
    host,
    {
      method: "PUT",
      path: pathOf(job),
      headers: { "Content-Type": "application/json" },
      body: { request: "cancel", version: "2.0" },
      purpose,
    },
    z.object({ status: z.coerce.number(), message: z.string().nullish() }),
  );
  if (status !== 0)
    throw new Refusal(
      "unavailable",
      "host-fault",
      `${host.name} could not ${purpose}: ${message ?? `status ${status}`}.`,
    );
}

export async function readSpool(host: Host, job: HostJob): Promise<Output[]> {
  const purpose = `give the spool of ${shown(job)}`;
  const files = await askForJson(
    host,
    { method: "GET", path: `${pathOf(job)}/files`, purpose },
    z.array(
      z.object({
        id: z.int(),
        ddname: z.string(),
        stepname: z.string().nullish(),
        procstep: z.string().nullish(),
        "record-count": z.number().nullish(),
      }),
    ),
  );
  const outputs: Output[] = [];
  for (const file of files) {
    const cut = (file["record-count"] ?? 0) > MOST_RECORDS;
    const headers = {
      "Content-Type": "text/plain; charset=utf8",
      ...(cut && { "X-IBM-Record-Range": `0-${MOST_RECORDS - 1}` }),
    };
    const path = `${pathOf(job)}/files/${file.id}/records?fileEncoding=${host.codePage.toUpperCase()}`;
    const text = (await askHost(host, { method: "GET", path, headers, purpose })).toString();
    const step = [file.stepname, file.procstep].filter(Boolean).join(".");
    outputs.push({ step, name: file.ddname, text: cut ? `${text}(The rest is on ${host.name}.)` : text });
  }
  return outputs;
}
