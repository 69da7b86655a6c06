import { usePathname, useRouter, useSearchParams } from "next/navigation";
import { type ReactNode, useEffect, useRef } from "react";
import { objectToGoingBack, objectToLeaving } from "@/components/primitives/site/leaving";
import { Button } from "@/components/primitives/ui/button";
import { Dialog } from "@/components/primitives/ui/dialog";

interface Props {
  name: string;
  /** Where the user wants to go, while the question is open. */
  leavingFor: string | undefined;
  onLeavingFor: (address: string | undefined) => void;
  onDiscard: () => void;
}

/** The address of a link that would replace this page without loading another document. */
function leadsAway(event: MouseEvent): string | undefined {
  const link = event.target instanceof Element ? event.target.closest("a[href]") : null;
  if (!(link instanceof HTMLAnchorElement) || link.target || link.hasAttribute("download")) return undefined;
  if (event.ctrlKey || event.metaKey || event.shiftKey || link.origin !== location.origin) return undefined;
  const address = link.pathname + link.search;
  return address === location.pathname + location.search || address.startsWith("/api/")
    ? undefined
    : address + link.hash;
}

/** Stands for the address of the entry before this one in the history. */
const BACK = "back";

/** While it is on the page, leaving asks first: the browser for a reload or a close, a dialog for a link or Back. */
export function LeaveGuard({ name, leavingFor, onLeavingFor, onDiscard }: Props): ReactNode {
  const router = useRouter();
  useEffect(() => {
    const life = new AbortController();
    const onClick = (event: MouseEvent): void => {
      const address = leadsAway(event);
      if (!address) return;
      event.preventDefault();
      onLeavingFor(address);
    };
    window.addEventListener("beforeunload", (event) => event.preventDefault(), { signal: life.signal });
    window.addEventListener("click", onClick, { capture: true, signal: life.signal });
    objectToLeaving(onLeavingFor, life.signal);
    return () => life.abort();
  }, [onLeavingFor]);

  // Back cannot be refused. But the router need not hear of it, and this page's entry can be put on top again.
  const mayGoBack = useRef(false);
  const address = `${usePathname()}?${useSearchParams()}`;
  useEffect(() => {
    mayGoBack.current = false;
    const [state, { href, pathname, search }] = [history.state, location];
    const life = new AbortController();
    objectToGoingBack(() => {
      if (mayGoBack.current || (location.pathname === pathname && location.search === search)) return false;
      history.pushState(state, "", href);
      onLeavingFor(BACK);
      return true;
    }, life.signal);
    return () => life.abort();
  }, [address, onLeavingFor]);

  const leave = (): void => {
    mayGoBack.current = leavingFor === BACK;
    if (mayGoBack.current) history.back();
    else if (leavingFor) router.push(leavingFor);
    onLeavingFor(undefined);
  };
  return (
    <Dialog
      open={leavingFor !== undefined}
      onOpenChange={() => onLeavingFor(undefined)}
      title={`Leave ${name} unsaved?`}
      description="Your changes are not in the file. This browser can keep them as a draft until you open it again."
    >
      <div className="flex flex-wrap justify-end gap-2">
        <Button variant="primary" onClick={() => onLeavingFor(undefined)}>
          Stay
        </Button>
        <Button onClick={leave}>Keep the draft and leave</Button>
        <Button
          onClick={() => {
            onDiscard();
            leave();
          }}
        >
          Discard and leave
        </Button>
      </div>
    </Dialog>
  );
}
