import { redirect } from "next/navigation";

/** Where Casdoor's SDKs link for sign-up. */
export default async function SdkSignUpPage({ params }: PageProps<"/signup/[application]">): Promise<never> {
  const application = decodeURIComponent((await params).application);
  redirect(`/signup?${new URLSearchParams({ application })}`);
}
