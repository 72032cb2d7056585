import type { ReactNode } from "react";

/** The black page that a `PortalCard` is centred on. */
export function PortalFrame({ children }: { children: ReactNode }) {
  return (
    <main data-portal className="flex min-h-dvh flex-col items-center justify-center px-4 pt-10 pb-20">
      {children}
    </main>
  );
}
