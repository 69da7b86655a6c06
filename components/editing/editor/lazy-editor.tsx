"use client";

import dynamic from "next/dynamic";
import { Loading } from "@/components/primitives/ui/spinner";

/** Monaco is megabytes of code and needs a browser, so only this page fetches it. */
export const LazyEditor = dynamic(() => import("./editor").then(({ Editor }) => Editor), {
  ssr: false,
  loading: () => <Loading>Loading the editor…</Loading>,
});
