import type { Command } from "commander";
import { addAdministrationCommands } from "./commands/administration";
import { addApplicationCommands } from "./commands/application";
import { addArchiveCommands } from "./commands/archive";
import { addAuditCommands } from "./commands/audit";
import { addBackupCommands } from "./commands/backup";
import { addBatchCommand } from "./commands/batch";
import { addCompareCommands } from "./commands/compare";
import { addDictionaryCommands } from "./commands/dictionary";
import { addDriftCommands } from "./commands/drift";
import { addEventCommands } from "./commands/event";
import { addEventGroupCommands } from "./commands/event-group";
import { addEvidenceCommand } from "./commands/evidence";
import { addExitAndApplymodCommands } from "./commands/exit-and-applymod";
import { addImportCommands } from "./commands/import";
import { addKeywordCommands } from "./commands/keyword";
import { addJobCommands } from "./commands/job";
import { addLinkAndPathCommands } from "./commands/link-and-path";
import { addMaintenanceCommands } from "./commands/maintenance";
import { addMergeCommand } from "./commands/merge";
import { addNotificationCommands } from "./commands/notification";
import { addObjectCommands } from "./commands/object";
import { addProductionCommands } from "./commands/production";
import { addRequestCommands } from "./commands/request";
import { addScanCommand } from "./commands/scan";
import { addServeCommand } from "./commands/serve";
import { addSignInCommands } from "./commands/sign-in";
import { addStatusCommands } from "./commands/status";
import { addTokenCommands } from "./commands/token";
import { addTranslationCommands } from "./commands/translation";
import { addUserCommands } from "./commands/user";
import { addViewSecurityCommands } from "./commands/view-security";
import { addWorkFileCommands } from "./commands/work-file";
import { addWorkplanCommands } from "./commands/workplan";
import { addXrefCommands } from "./commands/xref";

export function addAllCommands(program: Command): void {
  for (const add of [
    addServeCommand,
    addImportCommands,
    addBatchCommand,
    addEventCommands,
    addEventGroupCommands,
    addJobCommands,
    addRequestCommands,
    addMaintenanceCommands,
    addProductionCommands,
    addDriftCommands,
    addObjectCommands,
    addCompareCommands,
    addMergeCommand,
    addScanCommand,
    addWorkplanCommands,
    addXrefCommands,
    addDictionaryCommands,
    addArchiveCommands,
    addWorkFileCommands,
    addApplicationCommands,
    addStatusCommands,
    addLinkAndPathCommands,
    addTranslationCommands,
    addKeywordCommands,
    addUserCommands,
    addSignInCommands,
    addViewSecurityCommands,
    addTokenCommands,
    addExitAndApplymodCommands,
    addAdministrationCommands,
    addAuditCommands,
    addEvidenceCommand,
    addNotificationCommands,
    addBackupCommands,
  ])
    add(program);
}
