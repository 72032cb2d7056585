import Link from "next/link";
import { Alert } from "@/components/ui/alert";
import { Code, CodeBlock } from "@/components/ui/code-block";
import { CopyField } from "@/components/ui/copy";
import { Section } from "@/components/ui/section";
import { casdoorSnippet, NEXT_AUTH_CALLBACK, nextAuthSnippet, openidClientSnippet } from "@/lib/applications/snippets";
import { enforceCommand } from "@/lib/casdoor/enforce-command";
import { type ApplicationPageProps, viewedApplication } from "../viewed-application";

export default async function ConnectPage(props: ApplicationPageProps) {
  const { ctx, application, href } = await viewedApplication(props);
  const { url } = ctx.config;
  const { orgName, redirectUris } = application;
  const confidential = application.clientType === "confidential";
  const { alg, certificate } = await ctx.keyring.current(application);
  const signInTab = (
    <Link className="link" href={`${href}/sign-in`}>
      Sign-in tab
    </Link>
  );
  return (
    <>
      {redirectUris.length === 0 && <Alert tone="warning">Add a redirect URI on the {signInTab} first.</Alert>}
      {!application.grantTypes.includes("authorization_code") && (
        <Alert tone="warning">These examples need the authorization code grant. Turn it on in the {signInTab}.</Alert>
      )}
      <Section
        split
        title="Any OpenID Connect client"
        description={
          confidential
            ? "Put the client secret in GATEHOUSE_CLIENT_SECRET. If it is lost, make a new one under Settings."
            : "A public client has no secret, and must use PKCE with S256."
        }
      >
        <CopyField label="Issuer" value={url} />
        <CopyField label="Discovery address" value={`${url}/.well-known/openid-configuration`} />
        <CopyField label="Client ID" value={application.clientId} />
        <CopyField label="Scopes" value="openid profile email" />
        <CodeBlock {...openidClientSnippet(url, application)} />
      </Section>
      <Section split title="next-auth" description="For version 5, also called Auth.js.">
        {!redirectUris.some((uri) => uri.endsWith(NEXT_AUTH_CALLBACK)) && (
          <p className="text-muted">
            Add your site&apos;s <Code>{NEXT_AUTH_CALLBACK}</Code> as a redirect URI on the {signInTab}.
          </p>
        )}
        <CodeBlock {...nextAuthSnippet(url, application)} />
      </Section>
      <Section
        split
        title="Casdoor SDK"
        description={
          confidential && "It checks tokens against the certificate, so copy that again when the key is rotated."
        }
      >
        {confidential && alg !== "RS256" && (
          <Alert tone="warning">Casdoor&apos;s Node SDK reads only RS256. Choose an RSA key under Tokens.</Alert>
        )}
        <CodeBlock {...casdoorSnippet(url, application, certificate)} />
      </Section>
      {confidential && (
        <Section split title="Decisions" description="Ask whether a user may do something.">
          <CodeBlock
            title="curl"
            code={enforceCommand(url, { owner: orgName }, [`${orgName}/ana`, "reports", "read"])}
          />
        </Section>
      )}
    </>
  );
}
