import Link from "next/link";

export function SignedInAs({ user, switchHref }: { user: { name: string; email: string | null }; switchHref: string }) {
  return (
    <>
      <span className="block wrap-anywhere">Signed in as {user.email ?? user.name}</span>
      <Link className="link" href={switchHref} prefetch={false}>
        Use another account
      </Link>
    </>
  );
}
