import { type ReactNode, useEffect, useEffectEvent, useRef } from "react";
import { type Listener, SourceEditor } from "@/components/shared/code-editor/source-editor";
import type { Dialect } from "@/lib/text/languages/editing/dialect";

interface Props extends Listener {
  /** Read once. From then on the editor has the text, and its history. */
  text: string;
  dialect: Dialect;
  onReady: (editor: SourceEditor) => void;
}

export function EditorHost(props: Props): ReactNode {
  const host = useRef<HTMLDivElement>(null);
  const current = useEffectEvent(() => props);
  useEffect(() => {
    if (!host.current) return;
    const editor = new SourceEditor(host.current, current().text, current().dialect, {
      onText: (text, step) => current().onText(text, step),
      onCursor: (cursor) => current().onCursor(cursor),
      onRequest: (request) => current().onRequest(request),
    });
    current().onReady(editor);
    return () => editor.dispose();
  }, []);
  return <div ref={host} className="h-[calc(100dvh-19.5rem)] min-h-80" />;
}
