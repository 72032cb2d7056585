import { signInAgainHref } from "@/app/_lib/sign-in-again";
import { ButtonLink } from "@/components/ui/button";

export async function SignInAgain({ children }: { children: string }) {
  return <ButtonLink href={await signInAgainHref("/account")}>{children}</ButtonLink>;
}
