import QueryForm from "next/form";
import { z } from "zod";
import { forPage } from "@/app/_lib/for-page";
import { searchUsersAction } from "@/app/admin/users/actions";
import { Alert } from "@/components/ui/alert";
import { Button } from "@/components/ui/button";
import { Checkbox } from "@/components/ui/choice-fields";
import { CodeBlock } from "@/components/ui/code-block";
import { Picker } from "@/components/ui/picker";
import { Section } from "@/components/ui/section";
import { previewTokens } from "@/lib/applications/preview-tokens";
import { SCOPE_CLAIMS } from "@/lib/oauth/claims";
import { orNull } from "@/lib/refusal";
import { userId } from "@/lib/users/schemas";
import { type ApplicationPageProps, viewedApplication } from "../viewed-application";

const SCOPES = ["openid", ...Object.keys(SCOPE_CLAIMS)];

const query = z.object({ user: userId.optional().catch(undefined), scope: z.unknown().optional() });

export default async function PreviewPage(props: ApplicationPageProps & { searchParams: Promise<unknown> }) {
  const { ctx, actor, application, href } = await viewedApplication(props);
  const { user, scope = user ? [] : ["openid", "profile", "email"] } = query.parse(await props.searchParams);
  const scopes = SCOPES.filter((each) => [scope].flat().includes(each));
  const preview = user ? await forPage(orNull(previewTokens(ctx, actor, application.id, user, scopes))) : undefined;
  const chosen = preview && { id: preview.user.id, label: preview.user.displayName || preview.user.name };
  return (
    <>
      <Section
        split
        title="Preview a token"
        description="The claims someone would get. No token is made; a real one also has its issuer, times and ids."
      >
        <QueryForm
          key={`${user} ${scopes.join(" ")}`}
          action={`${href}/preview`}
          scroll={false}
          className="flex flex-col gap-4"
        >
          <Picker
            name="user"
            label="User"
            search={searchUsersAction.bind(null, application.orgId)}
            defaultValue={chosen}
          />
          <fieldset className="flex flex-wrap gap-x-6 gap-y-2">
            <legend className="mb-1.5 text-[13px] font-medium">Scopes</legend>
            {SCOPES.map((each) => (
              <Checkbox key={each} name="scope" value={each} label={each} defaultChecked={scopes.includes(each)} />
            ))}
          </fieldset>
          <div>
            <Button type="submit" variant="primary">
              Show claims
            </Button>
          </div>
        </QueryForm>
      </Section>
      {preview === null && <Alert tone="warning">This organization has no such user. Choose another.</Alert>}
      {preview?.obstacle && (
        <Alert tone="warning">
          {chosen?.label} would get no token today. {preview.obstacle}
        </Alert>
      )}
      {preview && (
        <div className="grid items-start gap-4 lg:grid-cols-2">
          <CodeBlock title="Access token" code={JSON.stringify(preview.access, null, 2)} />
          {preview.identity && <CodeBlock title="ID token" code={JSON.stringify(preview.identity, null, 2)} />}
        </div>
      )}
    </>
  );
}
