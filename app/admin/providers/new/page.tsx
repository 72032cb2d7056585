import type { Metadata } from "next";
import Link from "next/link";
import { redirect } from "next/navigation";
import { z } from "zod";
import { inConsole } from "@/app/_lib/session";
import { registration } from "@/components/console/providers/wording";
import { Form } from "@/components/ui/form";
import { PageHeader } from "@/components/ui/page-header";
import { Section } from "@/components/ui/section";
import { can } from "@/lib/access/authorize";
import { callbackUrl } from "@/lib/providers/connection";
import { providerType, typeLabels } from "@/lib/providers/schemas";
import { createProviderAction } from "../actions";
import { CallbackAddress } from "../callback-address";
import { ConnectionFields } from "../connection-fields";

export const metadata: Metadata = { title: "New provider" };

const query = z.object({ type: providerType.optional().catch(undefined) });
const breadcrumb = [{ label: "Providers", href: "/admin/providers" }];

function TypeChooser() {
  return (
    <ul className="grid gap-3 sm:grid-cols-2 lg:grid-cols-3">
      {providerType.options.map((type) => (
        <li key={type} className="grid">
          <Link
            href={`/admin/providers/new?type=${type}`}
            className="card grid content-start gap-1 p-4 hover:border-foreground"
          >
            <span className="font-medium">{typeLabels[type]}</span>
            <span className="text-[13px] text-muted">{registration[type]}</span>
          </Link>
        </li>
      ))}
    </ul>
  );
}

export default async function NewProviderPage({ searchParams }: { searchParams: Promise<unknown> }) {
  const { type } = query.parse(await searchParams);
  const { ctx, actor, org } = await inConsole();
  if (!can(ctx, actor, org.id, "provider", "create")) redirect("/admin/no-access");
  if (!type) {
    return (
      <>
        <PageHeader title="New provider" description="Where do people have their accounts?" breadcrumb={breadcrumb} />
        <TypeChooser />
      </>
    );
  }
  return (
    <>
      <PageHeader title={`New ${typeLabels[type]} provider`} breadcrumb={breadcrumb} />
      <CallbackAddress type={type} url={callbackUrl(ctx)} />
      <Section split title="Connection" description="Nobody sees it until an application offers it.">
        <Form action={createProviderAction} hidden={{ orgId: org.id, type }} submit="Create provider">
          <ConnectionFields type={type} />
        </Form>
      </Section>
    </>
  );
}
