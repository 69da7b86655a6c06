import type * as z from "zod";
import { listGroups, setGroup } from "@/lib/access/groups";
import {
  beginSetUp,
  inviteUser,
  redeemPasswordLink,
  setPassword,
  showPasswordLink,
  showSetUp,
} from "@/lib/access/passwords";
import { setDefaultProfile, showDefaultProfile } from "@/lib/access/profiles";
import { deactivateUser, purgeGroup, purgeUser, reactivateUser } from "@/lib/access/remove-user";
import { tokenOperations } from "@/lib/access/tokens";
import { signInOperations } from "@/lib/access/sign-in-operations";
import { addUser, copyUser, listUsers, modifyUser, showMe } from "@/lib/access/users";
import { copyApplication } from "@/lib/applications/copy-application";
import { copyLink } from "@/lib/applications/copy-link";
import { copyPath } from "@/lib/applications/copy-path";
import { listLinkChoices } from "@/lib/applications/link-choices";
import { listApplications } from "@/lib/applications/list-applications";
import { purgeApplication } from "@/lib/applications/purge-application";
import { purgeLink } from "@/lib/applications/purge-link";
import { purgePath } from "@/lib/applications/purge-path";
import { renameApplication } from "@/lib/applications/rename-application";
import { scanPaths, updatePaths } from "@/lib/applications/scan-paths";
import { addApplication, modifyApplication } from "@/lib/applications/set-application";
import { setLink } from "@/lib/applications/set-link";
import { setPath } from "@/lib/applications/set-path";
import { showApplication } from "@/lib/applications/show-application";
import { showLink } from "@/lib/applications/show-link";
import {
  addStatus,
  copyStatus,
  listStatuses,
  modifyStatus,
  purgeStatus,
  renameStatus,
} from "@/lib/applications/statuses";
import { listApplymods, setApplymod } from "@/lib/applymods/defaults";
import { archiveOperations } from "@/lib/archive/operations";
import { showHead } from "@/lib/audit/head";
import { showOriginChanges } from "@/lib/events/origin-changes";
import { promoteEvent } from "@/lib/events/promote-event";
import { showEvidence } from "@/lib/evidence/show-evidence";
import { administrationOperations } from "@/lib/installation/operations";
import { notificationOperations } from "@/lib/notifications/operations";
import { listAudit } from "@/lib/audit/list-audit";
import { commandOperations } from "@/lib/commands/operations";
import { compareLists } from "@/lib/comparisons/compare-lists";
import { compareObjects } from "@/lib/comparisons/compare-objects";
import { makePatch } from "@/lib/comparisons/make-patch";
import { saveReport } from "@/lib/comparisons/save-report";
import { readContent } from "@/lib/contents/read-content";
import { dictionaryOperations } from "@/lib/dictionary/operations";
import { checkText } from "@/lib/editor/check-text";
import { listFileUsers } from "@/lib/editor/list-file-users";
import { listWorkspaces } from "@/lib/editor/list-workspaces";
import { openFile } from "@/lib/editor/open-file";
import { saveFile } from "@/lib/editor/save-file";
import { groupOperations } from "@/lib/event-groups/operations";
import { addEvent } from "@/lib/events/add-event";
import { authorizeEvent } from "@/lib/events/authorize-event";
import { addComment, listComments } from "@/lib/events/comments";
import { copyEvent, renameEvent } from "@/lib/events/copy-event";
import { listEvents } from "@/lib/events/list-events";
import { modifyEvent } from "@/lib/events/modify-event";
import { purgeEvent } from "@/lib/events/purge-event";
import { refreshEvent } from "@/lib/events/refresh-event";
import { rejectEvent } from "@/lib/events/reject-event";
import { releaseEvent } from "@/lib/events/release-event";
import { resetEvent } from "@/lib/events/reset-event";
import { showChange } from "@/lib/events/show-change";
import { showEvent } from "@/lib/events/show-event";
import { showPlan } from "@/lib/events/show-plan";
import { submitEvent } from "@/lib/events/submit-event";
import { previewUndo, undoEvent } from "@/lib/events/undo-event";
import { validateEvent } from "@/lib/events/validate-event";
import { waiveFinding } from "@/lib/events/waive-finding";
import { withdrawApproval } from "@/lib/events/withdraw-approval";
import { exchangeOperations } from "@/lib/exchange/operations";
import { listExits, switchExit } from "@/lib/exits/switch-exits";
import { findAnything } from "@/lib/finder/find-anything";
import { listFindings } from "@/lib/findings/list-findings";
import { importPath, importUpload } from "@/lib/imports/import";
import { inventoryOperations } from "@/lib/inventory/operations";
import { jobOperations } from "@/lib/jobs/operations";
import { keywordOperations } from "@/lib/keywords/operations";
import { maintenanceOperations } from "@/lib/maintenance/operations";
import { listMerges } from "@/lib/merges/list-merges";
import { saveMerge } from "@/lib/merges/save-merge";
import { showMerge } from "@/lib/merges/show-merge";
import { blameObject } from "@/lib/objects/blame";
import { listCandidates } from "@/lib/objects/list-candidates";
import { listObjects } from "@/lib/objects/list-objects";
import { pickCandidates } from "@/lib/objects/pick-candidates";
import { readObject, readSource } from "@/lib/objects/read-object";
import { showDrift } from "@/lib/objects/show-drift";
import { showObject } from "@/lib/objects/show-object";
import { productionOperations } from "@/lib/production/operations";
import { scanSources } from "@/lib/search/scan-sources";
import { selectionOperations } from "@/lib/selections/operations";
import { translationOperations } from "@/lib/translations/tables";
import { verify } from "@/lib/verify/verify";
import { viewSecurityOperations } from "@/lib/view-security/operations";
import { showHealth } from "@/lib/xref/health";
import { listJobs, showImpact } from "@/lib/xref/impact";
import { listDataUsers, listObjectUsers } from "@/lib/xref/list-users";
import { listUses } from "@/lib/xref/list-uses";
import { listSystemObjects, setSystemObjects } from "@/lib/xref/system-objects";
import type { Operation } from "./operation";

/** Everything that a user can do. */
export const operations = [
  showSetUp,
  beginSetUp,
  showPasswordLink,
  redeemPasswordLink,
  showMe,
  listUsers,
  addUser,
  copyUser,
  modifyUser,
  deactivateUser,
  reactivateUser,
  purgeUser,
  purgeGroup,
  showDefaultProfile,
  setDefaultProfile,
  inviteUser,
  setPassword,
  listGroups,
  setGroup,
  ...tokenOperations,
  listApplications,
  showApplication,
  addApplication,
  modifyApplication,
  copyApplication,
  renameApplication,
  purgeApplication,
  listStatuses,
  addStatus,
  modifyStatus,
  copyStatus,
  renameStatus,
  purgeStatus,
  showLink,
  showDrift,
  setLink,
  listLinkChoices,
  ...translationOperations,
  copyLink,
  purgeLink,
  setPath,
  copyPath,
  purgePath,
  importPath,
  importUpload,
  listObjects,
  showObject,
  readObject,
  readSource,
  blameObject,
  listCandidates,
  pickCandidates,
  readContent,
  compareObjects,
  compareLists,
  makePatch,
  saveReport,
  scanSources,
  listWorkspaces,
  openFile,
  saveFile,
  showMerge,
  saveMerge,
  listMerges,
  checkText,
  listFileUsers,
  listEvents,
  showEvent,
  listFindings,
  showPlan,
  showChange,
  addEvent,
  modifyEvent,
  purgeEvent,
  validateEvent,
  listComments,
  addComment,
  authorizeEvent,
  rejectEvent,
  withdrawApproval,
  waiveFinding,
  submitEvent,
  resetEvent,
  releaseEvent,
  previewUndo,
  undoEvent,
  listUses,
  listObjectUsers,
  listDataUsers,
  showImpact,
  listJobs,
  showHealth,
  listSystemObjects,
  setSystemObjects,
  ...archiveOperations,
  ...exchangeOperations,
  findAnything,
  listAudit,
  showHead,
  showEvidence,
  ...notificationOperations,
  verify,
  refreshEvent,
  promoteEvent,
  showOriginChanges,
  copyEvent,
  renameEvent,
  ...commandOperations,
  ...keywordOperations,
  ...selectionOperations,
  scanPaths,
  updatePaths,
  ...groupOperations,
  ...inventoryOperations,
  ...jobOperations,
  ...dictionaryOperations,
  ...maintenanceOperations,
  ...productionOperations,
  listExits,
  switchExit,
  listApplymods,
  setApplymod,
  ...administrationOperations,
  ...signInOperations,
  ...viewSecurityOperations,
] as const;

type AnyOperation = (typeof operations)[number];
type Named<Name> = Extract<AnyOperation, { name: Name }>;

export type OperationName = AnyOperation["name"];
export type ReadName = Extract<AnyOperation, { effect: "read" }>["name"];
export type ChangeName = Exclude<OperationName, ReadName>;
export type InputOf<Name extends OperationName> = z.input<Named<Name>["input"]>;
export type OutputOf<Name extends OperationName> = z.output<Named<Name>["output"]>;

export type Caller = <Name extends OperationName>(
  name: Name,
  input: InputOf<Name>,
) => Promise<OutputOf<Name>>;

const byName = new Map<string, Operation>(operations.map((operation) => [operation.name, operation]));

export function findOperation(name: string): Operation | undefined {
  return byName.get(name);
}
