"use client";

import dynamic from "next/dynamic";
import { Loading } from "@/components/primitives/ui/spinner";

export const LazyMerge = dynamic(() => import("./merge-editor").then(({ MergeEditor }) => MergeEditor), {
  ssr: false,
  loading: () => <Loading>Loading the editor…</Loading>,
});
