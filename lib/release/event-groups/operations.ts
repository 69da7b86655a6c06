import { previewGroupUndo, submitGroup, undoGroup, unscheduleGroup, validateGroup } from "./run-group";
import { addGroupEvent, modifyGroupEvent, purgeGroupEvent, refreshGroupEvent } from "./set-group";
import { listGroupEvents, showGroup } from "./show-group";

export const groupOperations = [
  listGroupEvents,
  showGroup,
  addGroupEvent,
  modifyGroupEvent,
  purgeGroupEvent,
  refreshGroupEvent,
  validateGroup,
  submitGroup,
  unscheduleGroup,
  previewGroupUndo,
  undoGroup,
] as const;
