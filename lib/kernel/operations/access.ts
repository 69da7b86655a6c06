import type { Kind } from "@/lib/text/formats/profile";

/** What an operation needs of its user's profile, beside the right. */
export type ProfileNeed =
  | {
      kind: Kind;
      /**
       * "list" is never refused, and gives what is visible. "use" changes something, but only reads its kind. "modify"
       * also stands in for the administer right, where the operation asks for that.
       */
      needs: "list" | "read" | "use" | "modify";
    }
  /** It is about the caller or the installation, and its right alone decides. */
  | { kind: "none"; needs?: undefined };

/** Optional fields of an input can be passed as they are: what is null, undefined or empty names nothing. */
export type Names = string | null | undefined | readonly (string | null | undefined)[];

/** What a change's input names. Each is held against the limits of the user's profile before the change runs. */
export interface Targets {
  /** Applications that it changes. The user must be allowed to modify each. */
  application?: Names;
  /** The same, for a name that no application has yet. */
  newApplication?: Names;
  /** Events that exist. Their applications count as changed, and so do those of a group's members. */
  event?: Names;
  eventGroup?: string;
  /** The number of a job's run, which the user must be able to see. */
  run?: number;
  /** Applications that it only points at or reads from. */
  readsApplication?: Names;
  /** It writes the list of step applications anew, so the user must see all of the old list. */
  replacesSteps?: boolean;
  /** Statuses that it may take objects from. A neighbour status leads into another application. */
  status?: Names;
  request?: Names;
  /** Jobs and file translation tables that it uses. */
  job?: Names;
  translationTable?: Names;
  /** Jobs and tables that it changes. A range, or no name at all, needs a profile that may modify every one. */
  changedJob?: Names;
  changedTable?: Names;
}

/** A query needs no targets, since row security hides what its user may not see. */
export type ChangeAccess<Input> = ProfileNeed & { targets(input: Input): Targets };

export function noTargets(): Targets {
  return {};
}

/** For an event's options, or a path's defaults. */
export function optionTargets(options?: Pick<Targets, "job" | "translationTable"> | null): Targets {
  return { job: options?.job, translationTable: options?.translationTable };
}

export function stepTargets(steps: Names, predictApplication?: string | null): Targets {
  return {
    readsApplication: [steps, predictApplication].flat(),
    replacesSteps: steps !== undefined || predictApplication !== undefined,
  };
}
