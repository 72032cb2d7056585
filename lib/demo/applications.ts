import { system } from "@/lib/access/actor";
import { createApplication } from "@/lib/applications/write-applications";
import { DEMO_APPLICATION, type Demo } from "./demo";

export async function addApplications({ ctx, orgId, clientSecret }: Demo): Promise<void> {
  await createApplication(ctx, system, {
    orgId,
    name: DEMO_APPLICATION,
    displayName: "Northwind Helpdesk",
    description: "Tickets and customer records",
    clientId: DEMO_APPLICATION,
    clientSecret,
    redirectUris: ["http://localhost:4000/callback"],
  });
  await createApplication(ctx, system, {
    orgId,
    name: "hr-sync",
    displayName: "HR sync",
    description: "Adds people when they join, and disables them when they leave",
    apiAccess: "manage",
    allowSignIn: false,
    allowSignUp: false,
  });
}
