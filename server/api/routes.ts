import { adapterKind } from "@/lib/casdoor/adapters";
import { applicationKind } from "@/lib/casdoor/applications";
import { certKind } from "@/lib/casdoor/certs";
import { enforcerKind } from "@/lib/casdoor/enforcers";
import { groupKind } from "@/lib/casdoor/groups";
import { invitationKind } from "@/lib/casdoor/invitations";
import { modelKind } from "@/lib/casdoor/models";
import { organizationKind } from "@/lib/casdoor/organizations";
import { permissionKind } from "@/lib/casdoor/permissions";
import { anyProviderKind } from "@/lib/casdoor/email-providers";
import { roleKind } from "@/lib/casdoor/roles";
import { userKind } from "@/lib/casdoor/users";
import { webhookKind } from "@/lib/casdoor/webhooks";
import { accountRoutes } from "./account";
import { casbinCommandRoutes } from "./casbin-command";
import { forgotRoutes } from "./forgot";
import { forwardAuthRoutes } from "./forward-auth";
import { decisionLogRoutes } from "./decision-log";
import { decisionRoutes } from "./decisions";
import { explainRoutes } from "./explain";
import { grantedRoutes } from "./granted";
import { healthRoutes } from "./health";
import { historyRoutes } from "./history";
import { iamRoutes } from "./iam";
import { invitationRoutes } from "./invitations";
import { jobRoutes } from "./jobs";
import { logoutRoutes } from "./logout";
import { introspectionRoutes } from "./introspection";
import { metricsRoutes } from "./metrics";
import { mfaRoutes } from "./mfa";
import { objectRoutes } from "./object-routes";
import { openApiRoutes } from "./openapi/routes";
import { previewRoutes, testOverrides } from "./previews";
import { policyTestRoutes } from "./policy-tests";
import { reachRoutes } from "./reach";
import { recordRoutes } from "./records";
import { revisionHeaders } from "./revisions";
import { ruleCopyRoutes } from "./rule-copies";
import { ruleRoutes } from "./rules";
import { sessionRoutes } from "./sessions";
import { signInRoutes } from "./sign-in";
import { unlinkRoutes } from "./unlink";
import { unsupportedRoutes } from "./unsupported";
import { userinfoRoutes } from "./userinfo";
import type { Routes } from "./types";
import { verificationRoutes } from "./verification";
import { webhookEventRoutes } from "./webhook-events";

export const routes: Routes[] = [
  // Liveness, then one line for each subject.
  healthRoutes,
  metricsRoutes,
  openApiRoutes,
  unsupportedRoutes,
  forgotRoutes,
  verificationRoutes,
  decisionRoutes,
  forwardAuthRoutes,
  explainRoutes,
  grantedRoutes,
  reachRoutes,
  casbinCommandRoutes,
  previewRoutes,
  testOverrides,
  revisionHeaders,
  ruleRoutes,
  ruleCopyRoutes,
  policyTestRoutes,
  decisionLogRoutes,
  historyRoutes,
  recordRoutes,
  jobRoutes,
  signInRoutes,
  iamRoutes,
  userinfoRoutes,
  introspectionRoutes,
  logoutRoutes,
  sessionRoutes,
  accountRoutes,
  unlinkRoutes,
  mfaRoutes,
  objectRoutes(organizationKind),
  objectRoutes(groupKind),
  objectRoutes(invitationKind),
  invitationRoutes,
  objectRoutes(roleKind),
  objectRoutes(permissionKind),
  objectRoutes(certKind),
  objectRoutes(modelKind),
  objectRoutes(adapterKind),
  objectRoutes(enforcerKind),
  objectRoutes(userKind),
  objectRoutes(applicationKind),
  objectRoutes(anyProviderKind),
  objectRoutes(webhookKind),
  webhookEventRoutes,
];
