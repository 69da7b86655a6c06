import type { ReactNode } from "react";
import { Badge } from "@/components/primitives/ui/badge";
import { TextArea, TextField } from "@/components/primitives/ui/fields";
import type { FormValues } from "@/components/primitives/ui/form";

interface Described {
  description: string;
  keywords: string[];
}

export function DescribedFields({ of }: { of?: Described }): ReactNode {
  return (
    <>
      <TextArea name="description" label="Description" rows={2} defaultValue={of?.description} />
      <TextField
        name="keywords"
        label="Keywords"
        hint="Search finds it by these."
        defaultValue={of?.keywords.join(", ")}
      />
    </>
  );
}

export function describedIn({ text, names }: Pick<FormValues, "text" | "names">): Described {
  return { description: text("description"), keywords: names("keywords") };
}

/** Under a name in a list. */
export function Description({ of: { description, keywords } }: { of: Described }): ReactNode {
  if (!description && keywords.length === 0) return null;
  return (
    <div className="flex flex-wrap items-center gap-1.5 font-normal wrap-anywhere text-muted">
      {description}
      {keywords.map((keyword) => (
        <Badge key={keyword}>{keyword}</Badge>
      ))}
    </div>
  );
}
