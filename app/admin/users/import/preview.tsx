"use client";

import { type ReactNode, useState, useTransition } from "react";
import { Alert } from "@/components/ui/alert";
import { Button } from "@/components/ui/button";
import { Select, SelectField } from "@/components/ui/fields";
import { Section } from "@/components/ui/section";
import { fieldLabels, type ImportReport } from "@/lib/user-files/schemas";

const fieldChoices = Object.entries(fieldLabels).map(([value, label]) => ({ value, label }));

const existingChoices = [
  { value: "skip", label: "Leave them as they are" },
  { value: "update", label: "Update them from the file" },
];

interface PreviewProps {
  report: ImportReport;
  outcomes: ReactNode;
  start(fields: Record<string, string>): Promise<string | undefined>;
  back(): void;
}

/** Only what was previewed can be imported: after any change, the button previews again. */
export function Preview({ report: { input, sheet, columns, counts }, outcomes, start, back }: PreviewProps) {
  const [mapping, setMapping] = useState<string[]>(input.mapping);
  const [existing, setExisting] = useState<string>(input.existing);
  const [problem, setProblem] = useState<string>();
  const [pending, transition] = useTransition();
  const edited = existing !== input.existing || mapping.join() !== input.mapping.join();
  const people = counts.add + counts.update;

  const fields = { orgId: input.orgId, fileId: input.fileId, mapping: mapping.join(), existing };
  const go = () => transition(async () => setProblem(await start(edited ? { ...fields, dryRun: "on" } : fields)));

  return (
    <>
      <Section
        split
        title="Columns"
        description={`Check what each column ${sheet ? `of the sheet “${sheet}” ` : ""}is imported as.`}
      >
        <div className="grid gap-3">
          {columns.map(({ header, examples }, at) => (
            <div key={at} className="grid grid-cols-2 items-center gap-3">
              <div className="min-w-0">
                <label htmlFor={`column-${at}`} className="block truncate font-medium">
                  {header}
                </label>
                <p className="truncate text-[13px] text-muted">{examples.join(" · ") || "Empty"}</p>
              </div>
              <Select
                id={`column-${at}`}
                options={fieldChoices}
                value={mapping[at]}
                onChange={({ target }) => setMapping(mapping.with(at, target.value))}
              />
            </div>
          ))}
          <div className="mt-1 border-t pt-4">
            <SelectField
              name="existing"
              label="People who already have an account"
              hint="An update fills in what the file says and adds groups. It never changes an email or a password."
              options={existingChoices}
              value={existing}
              onChange={({ target }) => setExisting(target.value)}
            />
          </div>
        </div>
      </Section>
      {edited ? <Alert>Update the preview to see what these choices do.</Alert> : outcomes}
      {problem && <Alert tone="danger">{problem}</Alert>}
      <div className="flex flex-wrap justify-end gap-2">
        <Button onClick={back}>Choose another file</Button>
        {(edited || people > 0) && (
          <Button variant="primary" pending={pending} onClick={go}>
            {edited ? "Update preview" : `Import ${people.toLocaleString("en")} ${people === 1 ? "user" : "users"}`}
          </Button>
        )}
      </div>
    </>
  );
}
