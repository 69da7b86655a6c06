import { locationKindOf, type LocationAddress } from "./kinds";
import type { Location, OpenOptions } from "./location";

/** Costs nothing until it is used. One with a history then stays at the state that it found first. */
export function openLocation(address: LocationAddress, options: OpenOptions = {}): Location {
  return locationKindOf(address).open(address, options);
}
