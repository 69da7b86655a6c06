import { cancelSchedule } from "./cancel-schedule";
import { listDriftChecks, setDriftCheck } from "./drift-checks";
import { putBack, takeIntoMaintenance } from "./mend-drift";
import { listScheduled } from "@/lib/estate/event-records/scheduled-events";
import { addFreeze, listFreezes, purgeFreeze } from "./set-freeze";
import { listProductionVersions } from "./version-states";

export const productionOperations = [
  listScheduled,
  cancelSchedule,
  listFreezes,
  addFreeze,
  purgeFreeze,
  listProductionVersions,
  listDriftChecks,
  setDriftCheck,
  putBack,
  takeIntoMaintenance,
] as const;
