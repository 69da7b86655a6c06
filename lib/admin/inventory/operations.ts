import { selectEvents } from "./select-events";
import { selectLinks } from "./select-links";
import { selectPlacements, selectVersions } from "./select-placements";

/** Lists across applications, with the criteria of PAC's APIs. */
export const inventoryOperations = [selectEvents, selectLinks, selectPlacements, selectVersions] as const;
