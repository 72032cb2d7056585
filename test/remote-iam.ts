import type { CasdoorStandIn } from "./casdoor-stand-in";

/** The settings of a Gatehouse that stands in front of `iam`. */
export function inFrontOf(iam: CasdoorStandIn) {
  return {
    IAM_URL: iam.url,
    IAM_ORG: iam.organization,
    IAM_APP: iam.application,
    IAM_CLIENT_ID: iam.clientId,
    IAM_CLIENT_SECRET: iam.clientSecret,
  };
}
