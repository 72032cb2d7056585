import type { Metadata } from "next";
import { redirect } from "next/navigation";
import { personAt } from "@/app/_lib/portal";
import { visitor } from "@/app/_lib/session";
import { AllowOrDeny } from "@/components/portal/allow-or-deny";
import { PortalCard } from "@/components/portal/portal-card";
import { ScopeList } from "@/components/portal/scope-list";
import { SignedInAs } from "@/components/portal/signed-in-as";
import { Form } from "@/components/ui/form";
import { admissionRefusal } from "@/lib/oauth/admission";
import { DENIED_PATH, DEVICE_PATH } from "@/lib/oauth/authorization-request";
import { findDevice } from "@/lib/oauth/devices";
import { SCOPES } from "@/lib/oauth/scopes";
import { isRefusal } from "@/lib/refusal";
import { signInAgainPath } from "@/lib/sign-in/again";
import { portalBrand, portalPath } from "@/lib/sign-in/portal";
import { owesSecondStep } from "@/lib/sign-in/second-step";
import { answerDeviceAction } from "../actions";
import { CodeCard } from "../code-card";

export const metadata: Metadata = { title: "Connect a device" };

/** Always asks, even for an application that needs no consent: a link here may have come from a stranger. */
export default async function DevicePage({ params }: PageProps<"/login/oauth/device/[code]">) {
  const { ctx, actor } = await visitor();
  const device = await findDevice(ctx, actor.ip, (await params).code).catch((error: unknown) => {
    if (isRefusal(error)) return error;
    throw error;
  });
  if (isRefusal(device)) return <CodeCard problem={device.message} />;

  const { userCode, scopes } = device;
  const portal = { ...device.portal, next: `${DEVICE_PATH}/${userCode}` };
  const person = await personAt(portal);
  const { user } = person;
  if (await admissionRefusal(ctx, portal.application, user)) redirect(portalPath(portal, DENIED_PATH));
  if (owesSecondStep(person)) redirect(portalPath(portal, "/"));

  const brand = portalBrand(portal);
  return (
    <PortalCard
      title={`Sign in to ${brand.name} on a device?`}
      description="Allow this only if you started it yourself, and the device in front of you shows this code."
      brand={brand}
      footer={<SignedInAs user={user} switchHref={signInAgainPath(ctx, portal)} />}
    >
      <p className="rounded-lg border bg-background py-3 text-center font-mono text-xl tracking-widest">{userCode}</p>
      <ScopeList abilities={scopes.map((scope) => SCOPES[scope])} />
      <Form action={answerDeviceAction} hidden={{ userCode }}>
        <AllowOrDeny />
      </Form>
    </PortalCard>
  );
}
