"use client";

import { type ReactNode, useState } from "react";
import { change } from "@/components/primitives/operations/actions";
import { withQuery } from "@/components/primitives/site/addresses";
import { Checkbox, TextField } from "@/components/primitives/ui/fields";
import { Form } from "@/components/primitives/ui/form";
import { MoreActions } from "@/components/primitives/ui/more-actions";
import type { OutputOf } from "@/lib/assembly/operations/registry";
import type { Options, Values } from "@/lib/text/definitions/generate/generator";
import { OptionControl } from "./option-control";

export function DefaultsForm({
  options,
  defaults,
  editable,
}: {
  options: Options;
  defaults: OutputOf<"generationDefaults.show">;
  editable: boolean;
}): ReactNode {
  const [chosen, setChosen] = useState<Values>({});
  const { name, kind, revision, values, locked } = defaults;
  const addressOf = (set?: string): string => withQuery("/dictionary/defaults", { kind, defaults: set });
  const controls = (
    <fieldset disabled={!editable} className="grid gap-x-10 gap-y-4 md:grid-cols-2">
      {Object.entries(options).map(([key, option]) => (
        <div key={key} className="grid grid-cols-[minmax(0,1fr)_auto] items-end gap-3">
          <OptionControl
            name={key}
            option={option}
            value={chosen[key] ?? values[key] ?? option.usual}
            onChange={(value) => setChosen({ ...chosen, [key]: value })}
          />
          <Checkbox
            name="protect"
            value={key}
            label="Protected"
            aria-label={`Protect: ${option.label}`}
            defaultChecked={locked.includes(key)}
            disabled={option.presetOnly}
          />
        </div>
      ))}
    </fieldset>
  );
  if (!editable) return controls;
  return (
    <Form
      submitLabel="Save"
      submit={({ all }) =>
        change("generationDefaults.set", {
          kind,
          defaults: name,
          revision,
          options: chosen,
          protect: all("protect"),
        })
      }
      beside={
        <MoreActions
          subject={name}
          actions={[
            {
              label: "Copy",
              description: "Makes another set with these values, or gives them to one that is there.",
              children: <TextField name="defaults" label="Name of the set" required />,
              submit: ({ text }) =>
                change("generationDefaults.set", {
                  kind,
                  defaults: text("defaults"),
                  options: { ...values, ...chosen },
                  protect: locked,
                }),
              goTo: (made) => addressOf((made as { name: string }).name),
            },
            {
              label: "Purge",
              description:
                "The whole set goes, for every kind. DEFAULTS goes back to the usual values. Members keep their options.",
              danger: true,
              submit: () => change("generationDefaults.purge", { defaults: name }),
              goTo: () => addressOf(),
            },
          ]}
        />
      }
    >
      {controls}
    </Form>
  );
}
