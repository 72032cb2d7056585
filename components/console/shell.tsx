import Link from "next/link";
import type { ReactNode } from "react";
import { QueryProvider } from "@/components/ui/query-provider";
import { Wordmark } from "@/components/ui/wordmark";
import { Drawer } from "./drawer";
import { Palette, PaletteButton, type PaletteProps } from "./palette/palette";

interface ShellProps {
  sidebar: ReactNode;
  palette: PaletteProps;
  children: ReactNode;
}

/** The console's frame: a sidebar on wide screens, a bar with a drawer on narrow ones. */
export function Shell({ sidebar, palette, children }: ShellProps) {
  const home = (
    <div className="flex items-center justify-between max-lg:grow">
      <Link href="/admin" className="flex h-9 shrink-0 items-center self-start rounded-md px-2 text-base">
        <Wordmark />
      </Link>
      <PaletteButton />
    </div>
  );
  return (
    <QueryProvider>
      <a href="#content" className="popover fixed top-2 left-2 px-3 py-2 not-focus:-translate-y-20">
        Skip to content
      </a>
      <Palette {...palette}>
        <aside className="fixed inset-y-0 left-0 flex w-60 flex-col gap-3 border-r p-3 max-lg:hidden">
          {home}
          {sidebar}
        </aside>
        <header className="sticky top-0 z-30 flex items-center justify-between border-b bg-background px-2 py-2 sm:px-6 lg:hidden">
          {home}
          <Drawer>{sidebar}</Drawer>
        </header>
      </Palette>
      <div className="lg:pl-60">
        <main id="content" className="mx-auto flex max-w-6xl flex-col gap-6 px-4 pt-6 pb-24 sm:px-8 lg:pt-9">
          {children}
        </main>
      </div>
    </QueryProvider>
  );
}
