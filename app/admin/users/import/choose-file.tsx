"use client";

import { UploadForm } from "@/components/console/upload-form";
import { Section } from "@/components/ui/section";
import { limits } from "@/lib/user-files/schemas";

interface ChooseFileProps {
  orgName: string;
  problem?: string;
  onUploaded(fileId: string): Promise<string | undefined>;
}

export function ChooseFile({ orgName, ...props }: ChooseFileProps) {
  return (
    <Section
      split
      title="Choose a file"
      description="One person in each row, with an email or a username. Names, phones, groups and passwords are optional."
    >
      <UploadForm
        target={{ job: "import-users", owner: orgName }}
        hint={`CSV or Excel (xlsx), up to ${limits.fileMegabytes} MB and ${limits.rows.toLocaleString("en")} rows.`}
        {...props}
      />
    </Section>
  );
}
