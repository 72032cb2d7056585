import Link from "next/link";

export function BackToSignIn({ href }: { href: string }) {
  return (
    <Link className="link" href={href}>
      Back to sign in
    </Link>
  );
}
