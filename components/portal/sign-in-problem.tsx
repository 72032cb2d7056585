import type { ComponentProps } from "react";
import { Alert } from "@/components/ui/alert";
import { buttonClass } from "@/components/ui/button";
import { PortalCard } from "./portal-card";

interface SignInProblemProps {
  title: string;
  message: string;
  brand: ComponentProps<typeof PortalCard>["brand"];
  retry: string;
}

export function SignInProblem({ title, message, brand, retry }: SignInProblemProps) {
  return (
    <PortalCard title={title} brand={brand}>
      <Alert tone="danger">{message}</Alert>
      <a className={buttonClass({ variant: "primary", full: true })} href={retry}>
        Try again
      </a>
    </PortalCard>
  );
}
