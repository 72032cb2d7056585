import type { Metadata } from "next";
import type { ReactNode } from "react";
import { ObjectTabs } from "@/app/admin/history";
import { Avatar } from "@/components/ui/avatar";
import { Badge } from "@/components/ui/badge";
import { PageHeader } from "@/components/ui/page-header";
import { BUILT_IN_APPLICATION } from "@/lib/applications/schemas";
import { type ApplicationPageProps, viewedApplication } from "./viewed-application";

const tabs = [
  { label: "Settings", path: "" },
  { label: "Connect", path: "/connect" },
  { label: "Sign-in", path: "/sign-in" },
  { label: "Providers", path: "/providers" },
  { label: "Access", path: "/access" },
  { label: "Tokens", path: "/tokens" },
  { label: "Preview", path: "/preview" },
];

export async function generateMetadata(props: ApplicationPageProps): Promise<Metadata> {
  return { title: (await viewedApplication(props)).label };
}

export default async function ApplicationLayout(props: ApplicationPageProps & { children: ReactNode }) {
  const { application, label, href } = await viewedApplication(props);
  const builtIn = application.name === BUILT_IN_APPLICATION;
  return (
    <>
      <PageHeader
        title={label}
        leading={<Avatar name={label} size="lg" />}
        badge={application.clientType === "public" && <Badge>Public client</Badge>}
        description={builtIn ? "The portal itself. Its settings decide who gets in there." : application.description}
        breadcrumb={[{ label: "Applications", href: "/admin/applications" }]}
      />
      <ObjectTabs
        object={application}
        href={href}
        tabs={tabs.map(({ label, path }) => ({ label, href: href + path }))}
      />
      {props.children}
    </>
  );
}
