import { Fragment, type ReactNode } from "react";
import { Button } from "@/components/primitives/ui/button";
import { Dialog } from "@/components/primitives/ui/dialog";

const groups = {
  Keys: {
    "Ctrl-S": "Save",
    Escape: "Between the text and the command line, from which Tab goes on",
    "F12, Ctrl-click": "Go to the definition",
    "Shift-F12": "Find users",
    F8: "Next problem",
  },
  Moving: {
    "+P -P +H -H": "A page or half a page, down or up",
    "+12 -12 120": "By so many lines, or to that line",
    "T B X Y POINT": "To the top, the bottom, or a mark",
  },
  "Finding and changing": {
    "SCAN value": "Find it. SCAN = finds the next, and SCAN =- the one before",
    "CHANGE /old/new/": "Replace it everywhere",
    "SET ABS ON": "Match inside longer names too",
    "SET NUL ON": "Delete what a scan finds",
    "* *=": "Show or repeat the last command",
  },
  "At the cursor’s line": {
    ".X .Y .N .P": "Mark it, or scroll it to the top. RESET clears the marks",
    ".I(3) .C(3) .D(3)": "Insert, copy or delete lines",
    ".CX .CY .CX-Y": "Copy marked lines below it",
    ".MX .MY .MX-Y": "Move marked lines below it",
    ".J .S .L": "Join the next, split at the cursor, or take back its changes",
  },
  Blocks: {
    "DX DY DX-Y": "Delete marked lines",
    "EX EY EX-Y": "Delete what is before X, after Y, or both",
    "SHIFT +2 -2 ++ --": "Shift X to Y by columns, or as far as it goes",
    "ADD(3) CLEAR": "Add empty lines at the end, or delete everything",
  },
};

export function CommandHelp(): ReactNode {
  return (
    <Dialog
      trigger={
        <Button variant="quiet" small>
          Commands and keys
        </Button>
      }
      title="Commands and keys"
      description="The commands of Natural’s program editor. Ctrl-Z takes back any of them."
    >
      {Object.entries(groups).map(([title, entries]) => (
        <section key={title} className="text-sm">
          <h3 className="mb-1 font-semibold">{title}</h3>
          <dl className="grid grid-cols-[9rem_1fr] items-baseline gap-x-3 gap-y-0.5">
            {Object.entries(entries).map(([keys, effect]) => (
              <Fragment key={keys}>
                <dt className="font-mono text-xs">{keys}</dt>
                <dd className="text-muted">{effect}</dd>
              </Fragment>
            ))}
          </dl>
        </section>
      ))}
    </Dialog>
  );
}
