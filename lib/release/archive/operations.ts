import { deactivateVersions, reactivateVersions } from "@/lib/release/old-versions/deactivate-versions";
import { finalizeArchive } from "./finalize";
import { listVersions } from "@/lib/release/old-versions/list-versions";
import { modifyArchive, purgeArchive, verifyArchive } from "./maintain-archive";
import { previewPurge, purgeVersions } from "@/lib/release/old-versions/purge-versions";
import { setRetention } from "@/lib/release/old-versions/retention";
import { listArchives, showArchive } from "./show-archives";

export const archiveOperations = [
  listArchives,
  showArchive,
  setRetention,
  verifyArchive,
  finalizeArchive,
  modifyArchive,
  purgeArchive,
  listVersions,
  deactivateVersions,
  reactivateVersions,
  previewPurge,
  purgeVersions,
] as const;
