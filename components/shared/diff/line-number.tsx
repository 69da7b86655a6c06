import { createContext, type ReactNode, use } from "react";

/** Where a diff is under review, the number of a line of the new text starts a comment on it. */
export const LineCommentContext = createContext<((line: number) => void) | undefined>(undefined);

export function LineNumber({ line }: { line: number | undefined }): ReactNode {
  const comment = use(LineCommentContext);
  if (!line || !comment) return line;
  // The keyboard has the object's own Comment button, and need not pass every line.
  return (
    <button
      type="button"
      tabIndex={-1}
      title={`Comment on line ${line}`}
      onClick={() => comment(line)}
      className="w-full text-right hover:text-accent hover:underline"
    >
      {line}
    </button>
  );
}
