import { registration } from "@/components/console/providers/wording";
import { CopyField } from "@/components/ui/copy";
import { Section } from "@/components/ui/section";
import type { ProviderType } from "@/lib/providers/schemas";

export function CallbackAddress({ type, url }: { type: ProviderType; url: string }) {
  return (
    <Section split title="At the provider" description={registration[type]}>
      <CopyField label="Callback address" value={url} hint="Give it to the provider as the redirect URI." />
    </Section>
  );
}
