import { redirect } from "next/navigation";
import { invitationQuery } from "@/lib/invitations/schemas";

/** Where Casdoor's SDKs and invitations link for sign-up. */
export default async function SdkSignUpPage(props: PageProps<"/signup/[application]">): Promise<never> {
  const application = decodeURIComponent((await props.params).application);
  const { invitationCode } = invitationQuery.parse(await props.searchParams);
  redirect(`/signup?${new URLSearchParams({ application, ...(invitationCode && { invitationCode }) })}`);
}
