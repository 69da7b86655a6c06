import { setTimeout as sleep } from "node:timers/promises";
import { Refusal } from "@/lib/text/refusal";
import { HostFault } from "@/lib/platform/zos/client";
import type { Host } from "@/lib/platform/runtime/host-settings";
import { chooseCredentials, findHost } from "@/lib/platform/zos/hosts";
import {
  cancelHostJob,
  findHostJob,
  type HostJob,
  readHostJob,
  readSpool,
  sendJcl,
} from "@/lib/platform/zos/jobs";
import { finalJcl } from "./final-jcl";
import { type Ending, endingOf, isCancelled, record, type Turn } from "./job-run";
import { namesOf } from "./parameters";

/** A refusal from here leaves a run that may be on the host open, so that it is followed again and never sent again. */
export async function runOnHost(turn: Turn, stopping: AbortSignal): Promise<Ending> {
  const { run } = turn;
  const host = findHost(turn.runtime.config, run.job.host as string);
  turn.secrets.push((await chooseCredentials(host)).password);
  // Only the turn that sent the passwords knows for sure what to take out of the spool.
  const keepsSpool =
    run.state === "queued" || namesOf(turn.runtime.config, run.job, "password", "secret").length === 0;
  if (run.state === "queued") {
    const { jcl } = await finalJcl(turn);
    await record(turn, "sending", { state: "submitting" });
    try {
      await accept(turn, await sendJcl(host, jcl, run.correlator));
    } catch (error) {
      if (!(error instanceof HostFault)) throw error;
      if (error.nothingDone)
        return { state: "failed", failure: `${error.message} The job was not submitted.` };
    }
  }
  if (!run.remote) {
    const found = await findHostJob(host, run.correlator);
    if (found) await accept(turn, found);
    else
      return giveUp(
        turn,
        `${host.name} did not confirm the job, and does not list it. It may still arrive, or have run and been purged, so it is not sent again.`,
      );
  }
  const ending = await follow(turn, host, stopping);
  if (!ending.result) return ending;
  const note = `The spool stays on ${host.name}. It may hold a password, which is no longer known and so cannot be taken out.`;
  const outputs = keepsSpool
    ? await readSpool(host, run.remote as HostJob)
    : [{ step: "Paceline", name: "NOTE", text: note }];
  return { ...ending, outputs };
}

function accept(turn: Turn, { jobname, jobid }: HostJob): Promise<void> {
  return record(turn, "started", { state: "running", remote: { jobname, jobid } });
}

/** Only a person can say that a job whose fate is unknown may be forgotten. */
async function giveUp(turn: Turn, cause: string): Promise<Ending> {
  if (await isCancelled(turn))
    return { state: "cancelled", failure: `${cause} ${turn.run.cancelledBy} gave it up.` };
  throw new Refusal(
    "unavailable",
    "job-lost",
    `${cause} Look on the host, and cancel run ${turn.run.id} to give it up.`,
  );
}

async function follow(turn: Turn, host: Host, stopping: AbortSignal): Promise<Ending> {
  const { run } = turn;
  const remote = run.remote as HostJob;
  let cancelSent = false;
  for (let pause = 50; ; pause = Math.min(pause * 2, host.pollSeconds * 1000)) {
    const status = await readHostJob(host, remote);
    if (!status)
      return giveUp(
        turn,
        `${host.name} no longer has ${remote.jobname}(${remote.jobid}), so its result is unknown.`,
      );
    const cancelled = await isCancelled(turn);
    if (status.result) {
      if (status.steps.length > 0) await record(turn, "step", { steps: status.steps });
      return endingOf(run, status.result);
    }
    if (cancelled && !cancelSent) await cancelHostJob(host, remote);
    cancelSent = cancelled;
    await sleep(pause, undefined, { signal: stopping });
  }
}
