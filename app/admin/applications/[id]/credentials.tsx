import { CodeBlock } from "@/components/ui/code-block";
import { ConfirmDialog } from "@/components/ui/confirm-dialog";
import { CopyField } from "@/components/ui/copy";
import { Reveal } from "@/components/ui/reveal";
import { Section } from "@/components/ui/section";
import type { ApplicationView } from "@/lib/applications/read-applications";
import { enforceCommand } from "@/lib/casdoor/enforce-command";
import { replaceSecretAction } from "../actions";

interface CredentialsProps {
  application: ApplicationView;
  url: string;
  editable: boolean;
}

export function Credentials({ application, url, editable }: CredentialsProps) {
  const { id, name, orgName, clientId, hasSecret } = application;
  return (
    <Section split title="Credentials" description="The secret is shown once. If it is lost, make a new one.">
      <CopyField label="Client ID" value={clientId} />
      <CopyField label="Sign-in page" value={`${url}/?${new URLSearchParams({ application: name })}`} />
      <CodeBlock
        title="Ask for a decision"
        code={enforceCommand(url, { owner: orgName }, [`${orgName}/ana`, "reports", "read"])}
      />
      {editable && (
        <div>
          <ConfirmDialog
            trigger="New secret"
            tone="primary"
            title={`Make a new secret for ${name}?`}
            description={hasSecret ? "The current secret stops working at once." : "It has no secret yet."}
            confirm="Make a new secret"
            action={replaceSecretAction}
            hidden={{ id }}
            done={<Reveal label="Client secret" />}
          />
        </div>
      )}
    </Section>
  );
}
