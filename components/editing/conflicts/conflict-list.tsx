import type { ReactNode } from "react";
import { Button } from "@/components/primitives/ui/button";
import { Card } from "@/components/primitives/ui/card";
import type { Choice, Conflict } from "@/lib/text/compare/conflict-marks";
import type { Conflicts } from "./use-conflicts";

const choices: Record<Choice, string> = { mine: "Take mine", theirs: "Take theirs", both: "Take both" };

export function ConflictList({ conflicts, strays, onShow, onChoose }: Conflicts): ReactNode {
  const row = (label: string, title: ReactNode, settled: Conflict[]): ReactNode => (
    <li key={label}>
      <div role="group" aria-label={label} className="flex flex-wrap gap-1 px-4 py-2.5">
        <div className="mb-1 basis-full text-sm font-medium">{title}</div>
        {Object.entries(choices).map(([choice, name]) => (
          <Button key={choice} small onClick={() => onChoose(settled, choice as Choice)}>
            {name}
          </Button>
        ))}
      </div>
    </li>
  );
  const lineButton = (index: number): ReactNode => (
    <button type="button" className="text-accent hover:underline" onClick={() => onShow(index)}>
      Line {index + 1}
    </button>
  );
  return (
    <Card title="Conflicts" note={conflicts.length}>
      <ul className="max-h-[calc(100dvh-22rem)] min-h-10 divide-y overflow-y-auto">
        {conflicts.map((each, at) => row(`Conflict ${at + 1}`, lineButton(each.mine), [each]))}
        {conflicts.length > 1 && row("All conflicts", "All of them", conflicts)}
        {strays.map((index) => (
          <li key={index} className="px-4 py-2.5 text-sm">
            {lineButton(index)} is what is left of a mark. Remove it.
          </li>
        ))}
        {conflicts.length + strays.length === 0 && (
          <li className="px-4 py-2.5 text-sm text-muted">
            None. Read the result through: changes that do not overlap can still be wrong together.
          </li>
        )}
      </ul>
    </Card>
  );
}
