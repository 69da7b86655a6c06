import { listChangeLogs, purgeChangeLogs } from "@/lib/release/requests/change-logs";
import { checkIn, checkOut, listCheckedOut } from "./check-out";
import { releaseInEmergency, reviewEmergency } from "./emergency";
import { listRequestCodes, purgeRequestCode, setRequestCode } from "@/lib/release/requests/request-codes";
import {
  addRequest,
  copyRequest,
  modifyRequest,
  purgeRequest,
  renameRequest,
  reopenRequest,
} from "@/lib/release/requests/set-request";
import { listRequests, showRequest } from "@/lib/release/requests/show-request";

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
