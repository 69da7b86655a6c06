import { type ReactNode, useState } from "react";
import { ZosFields, zosIn } from "@/components/release/jobs/zos-fields";
import type { LinkedStatus } from "@/components/primitives/operations/views";
import { SelectField, TextField } from "@/components/primitives/ui/fields";
import type { FormValues } from "@/components/primitives/ui/form";
import type { InputOf, OutputOf } from "@/lib/assembly/operations/registry";

export type Link = NonNullable<LinkedStatus["link"]>;
export type LinkChoices = OutputOf<"link.choices">;
type Address = Link["location"];
type Input = NonNullable<InputOf<"link.set">["location"]>;

interface Props {
  held: Address | undefined;
  choices: LinkChoices;
}

/** What the operator has listed, and what the link has, which the command line may have given it. */
export function withHeld(listed: string[], held: string | null | undefined): string[] {
  return held && !listed.includes(held) ? [held, ...listed] : listed;
}

function FolderFields({ held }: Props): ReactNode {
  return (
    <TextField
      name="folder"
      label="Folder"
      placeholder="One in Paceline's data folder"
      hint="On the server, under a folder that the operator has listed."
      className="font-mono"
      defaultValue={held?.kind === "folder" ? held.path : ""}
    />
  );
}

function GitFields({ held, choices }: Props): ReactNode {
  const git = held?.kind === "git" ? held : undefined;
  const repositories = withHeld(choices.repositories, git?.path);
  return (
    <>
      <SelectField
        name="location.repository"
        label="Repository"
        hint='The operator lists them under "repositories" in config.json.'
        choices={repositories.length > 0 ? repositories : [["", "None is listed"]]}
        defaultValue={git?.path}
        required
      />
      <div className="grid grid-cols-2 gap-4">
        <TextField name="location.branch" label="Branch" defaultValue={git?.branch ?? "main"} required />
        <TextField
          name="location.folder"
          label="Folder in it"
          placeholder="Its top"
          defaultValue={git?.folder}
        />
      </div>
    </>
  );
}

/** Each kind of location: its fields, and what they amount to. */
const kinds: Record<
  Address["kind"],
  { label: string; Fields: (props: Props) => ReactNode; read: (text: FormValues["text"]) => Input }
> = {
  folder: {
    label: "On the server",
    Fields: FolderFields,
    read: (text) => ({ kind: "folder", path: text("folder") || undefined }),
  },
  git: {
    label: "In a git repository",
    Fields: GitFields,
    read: (text) => ({
      kind: "git",
      repository: text("location.repository"),
      branch: text("location.branch").trim(),
      folder: text("location.folder").trim(),
    }),
  },
  zos: { label: "In z/OS data sets", Fields: ZosFields, read: zosIn },
};

export function locationIn({ text }: FormValues): Input {
  return kinds[text("kind") as Address["kind"]].read(text);
}

export function LocationFields({ link, choices }: { link?: Link; choices: LinkChoices }): ReactNode {
  const [kind, setKind] = useState(link?.location.kind ?? "folder");
  const { Fields } = kinds[kind];
  return (
    <>
      <div className="grid gap-4 sm:grid-cols-2">
        <SelectField
          name="kind"
          label="Its files are"
          choices={Object.entries(kinds).map(([value, { label }]) => [value, label] as const)}
          value={kind}
          onChange={({ target }) => setKind(target.value as Address["kind"])}
        />
        <SelectField
          name="layout"
          label="Layout"
          choices={[
            ["kept", "As each version has it"],
            ["system-file", "Natural library (SRC, GP)"],
          ]}
          defaultValue={link?.layout}
        />
      </div>
      <Fields held={link?.location} choices={choices} />
    </>
  );
}
