/** Markup of our own making. Anything else that goes into `markup` is text. */
export class Markup {
  constructor(readonly text: string) {}
}

export type Content = Markup | string | number | null | undefined | false | Content[];

function render(content: Content): string {
  if (content instanceof Markup) return content.text;
  if (Array.isArray(content)) return content.map(render).join("");
  if (content === null || content === undefined || content === false) return "";
  return (
    String(content)
      .replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`)
      // These would steer a terminal, or make a line read otherwise than it runs.
      .replace(/(?![\n\t])[\p{Cc}\p{Bidi_Control}]/gu, (character) => (character === "\r" ? "" : "\uFFFD"))
  );
}

/** Not called `html`, since Prettier would then lay out the text within, and blanks count in a diff. */
export function markup(strings: TemplateStringsArray, ...contents: Content[]): Markup {
  return new Markup(strings.map((string, at) => string + render(contents[at])).join(""));
}
