"use client";

import { useEffect } from "react";

/** Marks the line that the address names. CSS's :target misses it after a link from another page. */
export function LinkedLine(): null {
  useEffect(() => {
    let line: HTMLElement | null = null;
    const mark = (): void => {
      line?.removeAttribute("aria-current");
      line = /^#L\d+$/.test(location.hash) ? document.getElementById(location.hash.slice(1)) : null;
      line?.setAttribute("aria-current", "location");
    };
    mark();
    addEventListener("hashchange", mark);
    return () => {
      removeEventListener("hashchange", mark);
      line?.removeAttribute("aria-current");
    };
  }, []);
  return null;
}
