import type { Metadata } from "next";
import { forPage } from "@/app/_lib/for-page";
import { signedIn } from "@/app/_lib/session";
import { TestProviderButton } from "@/app/_lib/sso-buttons";
import { Alert } from "@/components/ui/alert";
import { Badge } from "@/components/ui/badge";
import { CodeBlock } from "@/components/ui/code-block";
import { DescriptionList } from "@/components/ui/description-list";
import { PageHeader } from "@/components/ui/page-header";
import { Section } from "@/components/ui/section";
import type { Profile } from "@/lib/providers/claims";
import { getTestResult, type TestResult } from "@/lib/sso/test-result";

export const metadata: Metadata = { title: "Test result" };

const FIELDS = [
  ["id", "Account ID"],
  ["username", "Username"],
  ["displayName", "Display name"],
  ["email", "Email"],
  ["phone", "Phone"],
  ["avatar", "Avatar"],
  ["groups", "Groups"],
] as const;

function MappedProfile({ profile, mapping }: { profile: Profile; mapping: TestResult["mapping"] }) {
  const items = FIELDS.map(([field, label]) => ({
    label,
    value: (
      <>
        {[profile[field]].flat().join(", ") || <span className="text-muted">—</span>}{" "}
        {field === "email" && profile.email && <Badge>{profile.emailVerified ? "Verified" : "Not verified"}</Badge>}
        <p className="text-xs text-muted">
          {mapping[field].length > 0 ? `Reads ${mapping[field].join(", then ")}` : "No claim is chosen"}
        </p>
      </>
    ),
  }));
  return <DescriptionList items={items} />;
}

export default async function ProviderTestPage(props: PageProps<"/admin/provider-tests/[id]">) {
  const { ctx, actor } = await signedIn();
  const { provider, claims, mapping, mapped } = await forPage(getTestResult(ctx, actor, (await props.params).id));
  const breadcrumb = [
    { label: "Providers", href: "/admin/providers" },
    { label: provider.label, href: `/admin/providers/${provider.id}` },
  ];
  return (
    <>
      <PageHeader
        title="Test result"
        description={`${provider.label} answered. Nobody was signed in, and nothing was changed.`}
        breadcrumb={breadcrumb}
        actions={<TestProviderButton providerId={provider.id} />}
      />
      <Section title="How the claims map" description="After changing the mapping, reload this page to see its effect.">
        {"profile" in mapped ? (
          <MappedProfile profile={mapped.profile} mapping={mapping} />
        ) : (
          <Alert tone="danger">{mapped.problem}</Alert>
        )}
      </Section>
      <CodeBlock title="Claims received" code={JSON.stringify(claims, null, 2)} />
    </>
  );
}
