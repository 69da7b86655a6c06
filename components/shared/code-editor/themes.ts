import type { editor } from "monaco-editor/editor";

type Themes = Pick<typeof editor, "defineTheme" | "setTheme">;

/** Monaco reads no CSS variables, so the page's palette is repeated here: light, then dark. */
const styles = {
  plain: ["#171a21", "#e7e9ee"],
  comment: ["#596170", "#9ca4b3"],
  margin: ["#666e7d", "#8b93a3"],
  keyword: ["#3451d1", "#93a8ff"],
  string: ["#146c37", "#62d08c"],
  number: ["#835200", "#e9b95b"],
  label: ["#7a36b1", "#d3a6f7"],
  system: ["#0b6a78", "#5fcbdb"],
} as const;

const surfaces = {
  "editor.background": ["#ffffff", "#16191f"],
  "editor.foreground": styles.plain,
  "editor.lineHighlightBackground": ["#f7f8fa", "#1e222a"],
  "editor.selectionBackground": ["#dfe5fd", "#232e57"],
  "editor.inactiveSelectionBackground": ["#edf0fe", "#1c2442"],
  "editorLineNumber.foreground": styles.margin,
  "editorLineNumber.dimmedForeground": styles.margin,
  "editorLineNumber.activeForeground": styles.plain,
  "editorRuler.foreground": ["#e2e5ea", "#2a2f39"],
  "editorWidget.background": ["#f7f8fa", "#1e222a"],
} as const;

export function defineThemes(themes: Themes): void {
  for (const side of [0, 1] as const) {
    themes.defineTheme(side ? "dark" : "light", {
      base: side ? "vs-dark" : "vs",
      inherit: true,
      rules: Object.entries(styles).map(([token, pair]) => ({
        token,
        foreground: pair[side],
        fontStyle: token === "comment" ? "italic" : "",
      })),
      colors: Object.fromEntries(Object.entries(surfaces).map(([name, pair]) => [name, pair[side]])),
    });
  }
}

/** Keeps to the page's theme, and to the system's where the page does, until `signal` aborts. */
export function followTheme(themes: Themes, signal: AbortSignal): void {
  const system = matchMedia("(prefers-color-scheme: dark)");
  const apply = (): void => {
    const chosen = document.documentElement.dataset.theme;
    themes.setTheme(chosen === "dark" || (chosen !== "light" && system.matches) ? "dark" : "light");
  };
  const observer = new MutationObserver(apply);
  observer.observe(document.documentElement, { attributeFilter: ["data-theme"] });
  signal.addEventListener("abort", () => observer.disconnect());
  system.addEventListener("change", apply, { signal });
  apply();
}
