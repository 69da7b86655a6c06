"use client";

import dynamic from "next/dynamic";

/** The graph's libraries are loaded only by the view that draws one. */
export const LazyGraph = dynamic(
  () => import("./dependency-graph").then((module) => module.DependencyGraph),
  { ssr: false },
);
