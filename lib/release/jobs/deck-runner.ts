import { slot } from "@/lib/platform/runtime/slot";
import type { Turn } from "./job-run";

export interface DeckEnd {
  /** Null if the run was cancelled meanwhile. */
  code: number | null;
  printed: string;
  /** What it wrote for work file 1. */
  written: string[];
}

/** A job's step may run a deck, and a deck may call any operation. So the job is handed its runner. */
export const deckRunner =
  slot<(turn: Turn, deck: string, workText: string) => Promise<DeckEnd>>("a deck runner");
