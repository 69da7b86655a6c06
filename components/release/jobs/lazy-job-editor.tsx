"use client";

import dynamic from "next/dynamic";
import { Loading } from "@/components/primitives/ui/spinner";

export const LazyJobEditor = dynamic(() => import("./job-editor").then(({ JobEditor }) => JobEditor), {
  ssr: false,
  loading: () => <Loading>Loading the editor…</Loading>,
});
