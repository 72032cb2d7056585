import type { Viewport } from "next";
import Link from "next/link";
import type { ReactNode } from "react";
import { signOutAction } from "@/app/(portal)/sign-out/actions";
import { signedIn } from "@/app/_lib/session";
import { Button, ButtonLink } from "@/components/ui/button";
import { Wordmark } from "@/components/ui/wordmark";

export const viewport: Viewport = { themeColor: "#000000", colorScheme: "dark" };

export default async function AccountLayout({ children }: { children: ReactNode }) {
  const { actor } = await signedIn();
  return (
    <>
      {/* Anywhere on a page, data-portal makes it black. Around the forms it would also stretch their buttons. */}
      <header data-portal className="border-b">
        <div className="mx-auto flex h-14 max-w-4xl items-center gap-2 px-4">
          <Link href="/account" className="mr-auto flex min-w-0 text-base">
            <Wordmark />
          </Link>
          {actor.grants.length > 0 && (
            <ButtonLink href="/admin" variant="ghost" size="sm">
              Console
            </ButtonLink>
          )}
          <form action={signOutAction}>
            <Button type="submit" size="sm">
              Sign out
            </Button>
          </form>
        </div>
      </header>
      <main className="mx-auto flex max-w-4xl flex-col gap-5 px-4 pt-8 pb-20">{children}</main>
    </>
  );
}
