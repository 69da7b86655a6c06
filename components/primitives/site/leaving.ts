const LEAVING = "paceline:leaving";

/** Asked before going to a page without a link. On "no", the page that objected asks the user, and goes there itself. */
export function mayLeaveFor(address: string): boolean {
  return dispatchEvent(new CustomEvent(LEAVING, { detail: address, cancelable: true }));
}

/** Objects to all such leaving, until `signal` aborts. */
export function objectToLeaving(ask: (address: string) => void, signal: AbortSignal): void {
  const listener = (event: Event): void => {
    event.preventDefault();
    ask((event as CustomEvent<string>).detail);
  };
  addEventListener(LEAVING, listener, { signal });
}

const GOING_BACK = "paceline:going-back";

/** Lets a page keep Back and Forward from the router. Only a listener that came before the router's can do that. */
export function watchHistory(): void {
  addEventListener("popstate", (event) => {
    if (!dispatchEvent(new Event(GOING_BACK, { cancelable: true }))) event.stopImmediatePropagation();
  });
}

/** `objects` is asked once the address has changed. If it does, it must put the address back. */
export function objectToGoingBack(objects: () => boolean, signal: AbortSignal): void {
  addEventListener(GOING_BACK, (event) => objects() && event.preventDefault(), { signal });
}
