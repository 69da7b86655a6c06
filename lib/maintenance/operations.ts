import { listChangeLogs, purgeChangeLogs } from "./change-logs";
import { checkIn, checkOut, listCheckedOut } from "./check-out";
import { releaseInEmergency, reviewEmergency } from "./emergency";
import { listRequestCodes, purgeRequestCode, setRequestCode } from "./request-codes";
import {
  addRequest,
  copyRequest,
  modifyRequest,
  purgeRequest,
  renameRequest,
  reopenRequest,
} from "./set-request";
import { listRequests, showRequest } from "./show-request";

export const maintenanceOperations = [
  listRequests,
  showRequest,
  addRequest,
  copyRequest,
  modifyRequest,
  reopenRequest,
  renameRequest,
  purgeRequest,
  listRequestCodes,
  setRequestCode,
  purgeRequestCode,
  listChangeLogs,
  purgeChangeLogs,
  listCheckedOut,
  checkOut,
  checkIn,
  releaseInEmergency,
  reviewEmergency,
] as const;
