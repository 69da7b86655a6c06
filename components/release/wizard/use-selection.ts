import { keepPreviousData, useMutation, useQuery } from "@tanstack/react-query";
import { useMemo } from "react";
import { noAnswer } from "@/components/primitives/operations/request";
import { siteTypes } from "@/components/primitives/site/site-types";
import { useSettled } from "@/components/primitives/ui/use-settled";
import type { InputOf, OutputOf } from "@/lib/assembly/operations/registry";
import { type Listed, selectedBy, withOne } from "@/lib/text/formats/list-selection";
import type { Failure } from "@/lib/web/gateway";
import { pickObjects } from "./actions";

export type Question = Omit<InputOf<"object.pick">, "list" | "change" | "object">;
type Picked = OutputOf<"object.pick">;

/** The wizard goes on only once no change of this key is under way. */
export const PICKING = ["picking"];

export interface Selection {
  has(object: Listed): boolean;
  /** They may lag behind the list for a moment. */
  counts: Picked | undefined;
  busy: boolean;
  failure: Failure | null;
  /** Without an object, it is all that the question finds. */
  select(on: boolean, object?: Listed): void;
}

async function pick(input: InputOf<"object.pick">): Promise<Picked> {
  const result = await pickObjects(input).catch(() => noAnswer);
  if (!result.ok) throw result;
  return result.data;
}

/** The browser has a page of the objects. What needs them all, such as spelling out a range, is asked of the server. */
export function useSelection(question: Question, list: string, onChange: (list: string) => void): Selection {
  const settled = useSettled(list);
  const counts = useQuery<Picked, Failure>({
    queryKey: ["object.pick", question, settled],
    queryFn: () => pick({ ...question, list: settled }),
    placeholderData: keepPreviousData,
    refetchOnWindowFocus: false,
    retry: false,
    gcTime: 0,
  });
  const asking = useMutation<Picked, Failure, { on: boolean; object?: Listed }>({
    mutationKey: PICKING,
    networkMode: "always",
    mutationFn: ({ on, object }) => pick({ ...question, list, change: on ? "add" : "remove", object }),
    onSuccess: (picked) => onChange(picked.list ?? list),
  });
  const covers = useMemo(() => selectedBy(list, siteTypes()), [list]);
  const leaving = asking.isPending ? asking.variables.object : undefined;
  return {
    has: (object) => covers(object) && !(object.name === leaving?.name && object.type === leaving.type),
    counts: counts.data,
    busy: asking.isPending,
    failure: asking.error,
    select(on, object) {
      if (asking.isPending) return;
      const changed = object && withOne(list, object, on, siteTypes());
      if (changed === undefined) asking.mutate({ on, object });
      else onChange(changed);
    },
  };
}
