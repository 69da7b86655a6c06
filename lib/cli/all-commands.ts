import type { Command } from "commander";
import { addAdjustCommand } from "./commands/adjust";
import { addApplicationCommands } from "./commands/application";
import { addApplymodCommands } from "./commands/applymod";
import { addArchiveCommands } from "./commands/archive";
import { addAuditCommands } from "./commands/audit";
import { addBackupCommands } from "./commands/backup";
import { addBatchCommand } from "./commands/batch";
import { addCompareCommands } from "./commands/compare";
import { addDashboardCommands } from "./commands/dashboard";
import { addDefaultsCommands } from "./commands/defaults";
import { addDictionaryCommands } from "./commands/dictionary";
import { addDriftCommands } from "./commands/drift";
import { addEventCommands } from "./commands/event";
import { addEventGroupCommands } from "./commands/event-group";
import { addEvidenceCommand } from "./commands/evidence";
import { addExitCommands } from "./commands/exit";
import { addForeignTypeCommands } from "./commands/foreign-type";
import { addFreezeCommands } from "./commands/freeze";
import { addGroupCommands } from "./commands/group";
import { addHistoryCommands } from "./commands/history";
import { addImportCommands } from "./commands/import";
import { addJobCommands } from "./commands/job";
import { addKeywordCommands } from "./commands/keyword";
import { addLinkCommands } from "./commands/link";
import { addMaintenanceCommands } from "./commands/maintenance";
import { addMergeCommand } from "./commands/merge";
import { addNotificationCommands } from "./commands/notification";
import { addObjectCommands } from "./commands/object";
import { addPathCommands } from "./commands/path";
import { addProductionCommand } from "./commands/production";
import { addRequestCommands } from "./commands/request";
import { addScanCommand } from "./commands/scan";
import { addScheduleCommands } from "./commands/schedule";
import { addServeCommand } from "./commands/serve";
import { addSignInCommands } from "./commands/sign-in";
import { addStatusCommands } from "./commands/status";
import { addSystemObjectCommands } from "./commands/system-object";
import { addTokenCommands } from "./commands/token";
import { addTranslationCommands } from "./commands/translation";
import { addUserCommands } from "./commands/user";
import { addVersionCommands } from "./commands/version";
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
    addProductionCommand,
    addScheduleCommands,
    addFreezeCommands,
    addDriftCommands,
    addObjectCommands,
    addCompareCommands,
    addMergeCommand,
    addScanCommand,
    addWorkplanCommands,
    addXrefCommands,
    addSystemObjectCommands,
    addDictionaryCommands,
    addArchiveCommands,
    addVersionCommands,
    addWorkFileCommands,
    addApplicationCommands,
    addStatusCommands,
    addLinkCommands,
    addPathCommands,
    addTranslationCommands,
    addKeywordCommands,
    addUserCommands,
    addGroupCommands,
    addSignInCommands,
    addViewSecurityCommands,
    addTokenCommands,
    addExitCommands,
    addApplymodCommands,
    addDashboardCommands,
    addDefaultsCommands,
    addForeignTypeCommands,
    addHistoryCommands,
    addAdjustCommand,
    addAuditCommands,
    addEvidenceCommand,
    addNotificationCommands,
    addBackupCommands,
  ])
    add(program);
}
