export const themes = ["light", "dark", "system"] as const;
export type Theme = (typeof themes)[number];

/** In a cookie, so that the server's first byte already has the right colours. */
export const THEME_COOKIE = "paceline.theme";

export function toTheme(stored: string | undefined): Theme {
  return themes.find((theme) => theme === stored) ?? "system";
}

export function applyTheme(theme: Theme): void {
  document.documentElement.dataset.theme = theme;
  document.cookie = `${THEME_COOKIE}=${theme}; path=/; max-age=31536000; samesite=lax`;
}
