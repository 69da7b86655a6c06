import { listHosts } from "./list-hosts";
import { jobChanges } from "./change-job";
import { previewJob } from "./preview-job";
import { listJobTexts, showJob } from "./show-job";
import { listRuns, showEventJob, showRun } from "./show-runs";
import { cancelRun, resumeRun, submitJob } from "./submit-job";
import { exportJobs, importJobs } from "./transfer-jobs";

export const jobOperations = [
  listJobTexts,
  showJob,
  previewJob,
  ...jobChanges,
  importJobs,
  exportJobs,
  submitJob,
  cancelRun,
  resumeRun,
  listRuns,
  showRun,
  showEventJob,
  listHosts,
] as const;
